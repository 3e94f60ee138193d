package cli_test

import (
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"
)

// secondFiles puts those that the tests name into the working directory.
func secondFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"nodes.csv":     "name;cpu;ram;price\nsmall;4;7,5;1,5\n",
		"fleet.csv":     "name,payload,available\nvan,10,1\n",
		"hire.csv":      "capacity,Day rate (€)\n12,50\n6,20\n",
		"bank.csv":      "Type,Text,Amount,Balance\nCREDIT,Acme,70,170\nCREDIT,Bolt,5,175\n",
		"bad.csv":       "capacity\n10\nbig\n12\n",
		"units.csv":     "capacity,ram\n24 t,8 GB\n",
		"anzahl.csv":    "capacity,Anzahl\n9,3\n",
		"feet.csv":      "Length,Price\n12',9\n",
		"headed.csv":    "Length (ft)\n12\n",
		"bare.csv":      "length\n12\n",
		"yard.csv":      "length,material\n9,Oak\n5,pine\n",
		"payments.csv":  "id,customer,amount\np1,Acme,160\np2,Bolt,7\n",
		"statement.csv": "Text,Amount,D/K\nOpening balance,100,K\nSale,60,K\nRefund,25,D\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

const openInvoices = "id,customer,amount\ni1,Acme,100\ni2,ACME,60\ni3,Bolt,-25\n"

func TestPlansAsText(t *testing.T) {
	secondFiles(t)
	for _, c := range []struct{ stdin, args, want string }{
		{"service,cpu,ram,qty\ndb,1,6,2\nweb,2,0.5,2\n", "pack - --bins nodes.csv --weight cpu --at-most ram=ram --at-most-per service=1", `
Columns: weight = cpu, quantity = qty
Columns of the bins: capacity = cpu, cost = price, name = name

Bins 1 to 2, each alike: small
  cpu  |==============================..........|  3 of 4, 75%
  ram  |==================================......|  6.5 of 7.5, 86%
  count  id  service  cpu  ram
  -----  --  -------  ---  ---
      1   1  db         1    6
      1   2  web        2  0.5

Bins, small       2
Cost              3
Pieces            4
Full by cpu  75.00%
Full by ram  86.67%

Proven optimal: no plan costs less.
`},
		{"name,weight,value\nsafe,9,5\ndesk,8,7\n", "fill - --bins 10", `
Columns: weight = weight, quantity = 1, profit = value, name = name

Bin 1
  weight  |================================........|  8 of 10, 80%
  count  id  name  weight  value
  -----  --  ----  ------  -----
      1   2  desk       8      7

Left out
  count  id  name  weight  value
  -----  --  ----  ------  -----
      1   1  safe       9      5

Bins                 1
Pieces               1
Left out             1
Full by weight  80.00%
Profit               7

Proven optimal: no plan earns more.
`},
		{openInvoices, "reconcile - --payments payments.csv --by customer", `
Columns: amount = amount, id = id
Columns of the payments: amount = amount, id = id

Payment p1, Acme: 160
  id  amount
  --  ------
  i1     100
  i2      60

Unmatched payments
  id  customer  amount
  --  --------  ------
  p2  Bolt           7

Open invoices
  id  customer  amount
  --  --------  ------
  i3  Bolt         -25

Payments matched      1
Of those, tied        0
Unmatched payments    1
Their total           7
Open invoices         1
Their total         -25

Proven optimal: no plan matches more payments.
`},
	} {
		if got := run(t, c.stdin, strings.Fields(c.args)...); got != (result{stdout: c.want[1:]}) {
			t.Errorf("%s: got %+v", c.args, got)
		}
	}
}

func TestContainersAndTheirSecondFiles(t *testing.T) {
	secondFiles(t)
	const sixes, woods = "weight\n6\n6\n", "length,material\n4,oak\n4,pine\n"
	for _, c := range []struct {
		stdin, args string
		status      int
		says        string
	}{
		{sixes, "pack - --bins 5 --bins 12 --format csv", 0, "1,2,,1,,6,1,optimal,1,1"},
		{sixes, `pack - --bins [{"capacity":6,"name":"=van"}] --format json`, 0, `"bin_name":"=van"`},
		{sixes, `pack - --bins [{"capacity":6,"name":"=van"}] --format csv`, 0, `'=van`},
		{sixes, "pack - --bins 6 --bins-max-count 1", 3, "too few bins"},
		{sixes, "pack - --bins 6 --bins-max-count 1 --infeasible empty --format svg", 0, "Infeasible"},
		{sixes, "pack - --bins fleet.csv", 1, "choose one with --bins-capacity COLUMN"},
		{sixes, "pack - --bins fleet.csv --bins-capacity payload", 1, `fleet.csv, line 2: the answer takes 2, but available is "1"; if the column is its max_count, pass --bins-max-count available`},
		{sixes, "pack - --bins hire.csv", 1, `pass --bins-cost "Day rate (€)"`},
		{sixes, "pack - --bins hire.csv --bins-cost dayrate --format csv", 0, "optimal,40,40"},
		{sixes, "cut - --stock 6 --stock-cost 7 --format json", 0, `"objective":14`},
		{"weight,No. of pallets\n1,4\n", "pack - --bins 9", 1, `--quantity "No. of pallets"`},
		{"kg/pallet,Pallets\n1,4\n", "pack - --bins 9 --weight kg/pallet", 1, "--quantity Pallets"},
		{"weight,Pallets\n1,4\n", "pack - --bins 9", 0, "Bin 1"},
		{"weight\n0:45\n", "split - --parts 2", 1, `"0:45" is a time`},
		{"Amount,Balance\n100,70\n", "reconcile - --payments bank.csv", 1, "pass --amount Balance or --amount Amount"},
		{"Amount,Balance\n$70.00,$70.00\n", "reconcile - --payments bank.csv", 0, "Payment 1, Acme: 70"},
		{"Amount,Balance\n100,70\n", "reconcile - --payments bank.csv --amount Balance", 0, "Payment 1, Acme: 70"},
		{"Amount,Open Balance\n100,70\n", "match - --target 70", 1, `--amount "Open Balance"`},
		{"Amount,Balance\n100,70\n", "match - --target 100", 0, "100"},
		{sixes, "pack - --bins bad.csv", 1, `bad.csv, line 3: capacity "big" is not a number`},
		{sixes, "pack - --bins bad.csv --bins-skip bad", 0, "Bin 1: kind 2"},
		{sixes, "pack - --bins missing.csv", 2, "no file has that name"},
		{sixes, "pack - --bins 6,12", 2, "--bins 6 --bins 12"},
		{sixes, "pack - --bins -", 2, "cannot both be standard input"},
		{"cpu,ram\n1,4\n1,4\n", "pack - --bins nodes.csv --weight cpu", 1, "ram is 7.5, and the plan puts 8 in one such bin; if the column is a size, pass --at-most ram=ram"},
		{"weight\n12 kg\n", "pack - --bins units.csv", 1, "capacity is in t, and the other file's weight in kg"},
		{"weight,ram\n1,6 MB\n", "pack - --bins units.csv --at-most ram=ram", 1, "ram is in GB, and the other file's ram in MB"},
		{"weight,ram\n1 t,6 GB\n1 t,6 GB\n", "pack - --bins units.csv", 1, "ram is 8, and the plan puts 12"},
		{sixes, "pack - --bins anzahl.csv", 1, "pass --bins-max-count Anzahl, or --bins-ignore Anzahl"},
		{sixes, "pack - --bins anzahl.csv --bins-ignore Anzahl", 0, "Bin 2"},
		{"weight,Anzahl\n1,4\n", "pack - --bins 9", 1, "--quantity Anzahl"},
		{"id,weight,foe\na,1,b\nb,1,\n", "pack - --bins 9 --excludes foe", 0, "Bin 2"},
		{sixes, "split - --parts 3 --minimize range", 0, "Part 3\n"},
		{sixes, "split - --parts 0", 2, "parts must be a whole number"},
		{woods, "cut - --stock yard.csv --by material", 0, "material: pine\n==============\n\nPattern 2: 1 bar of 5"},
		{woods, "cut - --stock 10", 1, "pass --by material"},
		{woods, "cut - --stock 5", 0, "1 bar of 5, material oak"},
		{woods, "cut - --stock 10 --where material=oak --format svg", 0, "Cutting plan, material oak"},
		{woods, `cut - --stock [{"length":-1}]`, 2, "is negative"},
		{"Length (in)\n21.5\n", "cut - --stock feet.csv --trim 1/2", 0, "122  (offcut)"},
		{"length\n8'\n", "cut - --stock headed.csv", 0, "1 bar of 144"},
		{"length\n8\n", "cut - --stock feet.csv", 1, "has no unit"},
		{"length\n1'\n", "cut - --stock bare.csv", 1, "has no unit"},
		{"Length (in)\n8\n", "cut - --stock headed.csv", 1, "in one unit"},
		{openInvoices, "reconcile - --payments statement.csv", 1, "--totals skip"},
		{openInvoices, "reconcile - --payments statement.csv --totals skip", 1, "--minus D/K=D"},
		{openInvoices, "reconcile - --payments statement.csv --totals skip --minus D/K=D", 0, "Refund: -25"},
		{openInvoices, "reconcile - --payments payments.csv --minus Debit", 2, "no column of either file"},
		{"Customer,amount\nBolt,160\n", "reconcile - --payments payments.csv", 1, `line 2, id "p1": customer is "Acme", and the plan matches it to an invoice of "Bolt"; to keep each to its own invoices, pass --by Customer; otherwise pass --ignore Customer`},
		{"Customer,amount\nBolt,160\n", "reconcile - --payments payments.csv --ignore Customer", 0, "Payment p1"},
		{openInvoices, "reconcile - --payments payments.csv", 0, "Payment p1"},
		{openInvoices, "reconcile -", 2, "--payments is missing"},
	} {
		if got := run(t, c.stdin, strings.Fields(c.args)...); got.status != c.status || !strings.Contains(got.stdout+got.stderr, c.says) {
			t.Errorf("%s: status %d, %.600q, %q", c.args, got.status, got.stdout, got.stderr)
		}
	}
}

func TestAPictureTellsPartsApart(t *testing.T) {
	var picture struct {
		Texts []string `xml:"text"`
		Rects []struct {
			Fill string `xml:"fill,attr"`
		} `xml:"rect"`
	}
	got := run(t, "weight\n"+strings.Repeat("5\n", 40), "split", "-", "--parts", "2", "--format", "svg")
	if err := xml.Unmarshal([]byte(got.stdout), &picture); err != nil {
		t.Fatal(err, got)
	}
	fills := map[string]bool{}
	for _, rect := range picture.Rects {
		fills[rect.Fill] = true
	}
	if len(fills) != 1+40 || !slices.Contains(picture.Texts, "#40") {
		t.Errorf("40 equal parts have %d colours with white, and the labels %q", len(fills), picture.Texts)
	}
}
