package cli_test

import (
	"strings"
	"testing"
)

// A runCase wants a status, and each of some words on standard output or error.
type runCase struct {
	stdin, args string
	status      int
	says        []string
}

func checkRuns(t *testing.T, cases []runCase) {
	t.Helper()
	for _, c := range cases {
		got := run(t, c.stdin, strings.Fields(c.args)...)
		for _, words := range c.says {
			if got.status != c.status || !strings.Contains(got.stdout+got.stderr, words) {
				t.Errorf("%s with %q:\ngot %+v\nwant status %d and %q", c.args, c.stdin, got, c.status, words)
			}
		}
	}
}

func says(words ...string) []string { return words }

func TestFeetAndInches(t *testing.T) {
	const list = "Mark,Length,Qty\nA,\"21 1/2\"\"\",4\nB,\"8'-6\"\"\",2\nC,34½,3\nD,\"3' 0 3/4\"\"\",1\n"
	checkRuns(t, []runCase{
		{list, "cut - --stock 12' --kerf 1/8", 0, says("Bars of 144 ", " 4\n", "21 1/2  A", "102  B", "36 3/4  D", " 1/8\n", " inch\n")},
		{list, "cut - --stock 12' --kerf 1/8 --format svg", 0, says(": 34 1/2<")},
		{list, "cut - --stock 12' --format csv", 0, says(",A,21.5,", ",optimal,4,4")},
		{list, `cut - --stock [{"length":"16'","cost":2}] --format csv`, 0, says(",192,", ",optimal,6,6")},
		{list, "cut - --stock 144", 2, says(`--stock "144" has no unit`)},
		{list, `cut - --stock [{"length":144}]`, 2, says("has no unit")},
		{"length\n96\n", "cut - --stock 12'", 1, says(`line 2: length "96" has no unit`)},
		{"length\n8'\n30\n", "cut - --stock 12'", 1, says(`line 3: length "30" has no unit`)},
		{"length\n96\n", `cut - --stock 144"`, 0, says("1 bar of 144")},
		{"length\n96\n21 1/2\n", "cut - --stock 144", 0, says("26 1/2  (offcut)")},
		{"Length (in)\n96\n", "cut - --stock 12' --kerf 0.125", 0, says("47 7/8  (offcut)")},
		{"length_ft\n8\n2 1/2\n6\"\n", "cut - --stock 12'", 0, says("x 96", "x 30", "12  (offcut)")},
		{"Length (ft)\n8\n", "cut - --stock 12", 0, says("1 bar of 12\n")},
		{"Length (mm)\n96\n", "cut - --stock 6000 --kerf 1/8", 1, says("is in mm")},
		{"length\n5\n2 1/3\n", "cut - --stock 12", 1, says(`"2 1/3" is not a number`)},
		{"weight,profit\n3'30\",1\n", "solve - --capacity 99", 1, says("is not a number")},
	})
}

func TestCuttingLists(t *testing.T) {
	const pieces = "length\n4700\n5900\n"
	checkRuns(t, []runCase{
		{pieces, "cut - --stock 6000,4800", 2, says("--decimal comma", "--stock 6000 --stock 4800")},
		{pieces, "cut - --stock 6000,4800 --decimal comma", 0, says("of 6000.48")},
		{pieces, "cut - --stock 6,000 --decimal point", 0, says("of 6000\n")},
		{pieces, "cut - --stock 6000 --stock 4800", 0, says("1 bar of 6000", "1 bar of 4800", "quantity = 1")},
		{"name,length,qty\nrail,2100,3\nspare,TBD,0\n", "cut - --stock 6000 --format csv", 0, says("optimal,2,2")},
		{"name,length,qty\nrail,2100,3\n\nleg,,4\n", "cut - --stock 6000", 1, says("line 4: length is blank")},
		{"Pos,Länge,Anzahl\n1,2100,3\n2,900,1\n3,5,1\n", "cut - --stock 6000 --length Länge", 1, says("--quantity Anzahl, or --ignore Anzahl")},
		{"Pos,length,account\n1,2100,30\n2,900,45\n3,5,45\n", "cut - --stock 6000", 0, says("1 bar of 6000")},
		{"name,length,qty,material\nleg,700,3,oak\nrail,600,2,Oak \nslat,500,2,pine\n", "cut - --stock 6000 --where material=OAK", 0, says("3 x  700", "2 x  600")},
	})
}

func TestStatements(t *testing.T) {
	const marked = "Date;Details;Amount;D/K\n01.03.2026;Opening balance;150,00;K\n02.03.2026;Rent;100,00;D\n03.03.2026;Sale 1;100,00;K\n" +
		"04.03.2026;Sale 2;30,00;K\n05.03.2026;Sale 3;120,00;K\n31.03.2026;Turnover;250,00;K\n31.03.2026;Balance as of 31.03.2026;300,00;K\n"
	const sided = "Date,Details,Debit,Credit\n02/03/2026,Refund,20.00,\n03/03/2026,Sale 1,,100.00\n,more words,,\n04/03/2026,Sale 2,,35.00\n"
	const match, paid = "match - --format csv --target ", "count\n1,0,0,1,Refund,-20,1\n1,0,0,2,Sale 1,100,1\n"
	checkRuns(t, []runCase{
		{marked, match + "150", 1, says(`line 2 looks like a total, as it says "Opening balance"`)},
		{marked, match + "150 --totals skip", 1, says("--minus D/K=D", "--ignore D/K")},
		{marked, match + "150 --totals skip --minus D/K=d", 0, says("count\n1,0,1,3,Sale 2,30,1\n1,0,1,4,Sale 3,120,1\n", `left out line 7 as a total: "Turnover"`)},
		{marked, match + "200 --totals skip --ignore D/K", 0, says("Rent,100")},
		{marked, match + "150 --totals skip --minus D/K=X", 1, says("no row has D/K=X")},
		{"name,amount,side\na,-5,DR\nb,7,CR\n", match + "2", 0, says("a,-5")},
		{"name,amount,side\na,-5,DR\nb,7,CR\n", match + "2 --minus side=DR --debits negative", 0, says("a,-5")},
		{"name,amount,side\na,5,DR\nb,7,\n", match + "2", 1, says("--minus side=DR")},
		{"name,amount,S/H\na,5,S\nb,7,H\nfee,1,\n", match + "2", 1, says("--minus S/H=S")},
		{sided, match + "80", 1, says("--amount Credit --minus Debit")},
		{sided, match + "80 --amount Credit", 1, says("--amount Credit --minus Debit")},
		{sided, match + "80 --amount Credit --minus Debit", 0, says(paid)},
		{strings.Replace(sided, "20.00", "-20.00", 1), match + "80 --amount Credit --minus Debit --debits negative", 0, says(paid)},
		{sided + "05/03/2026,Fee,soon,\n", match + "80 --amount Credit --minus Debit", 1, says(`line 6: Debit "soon" is not a number`)},
		{"amount\n10.099999999999909\n\"$0.30000000000000004\"\n", match + "10.4", 0, says(",10.1,", ",0.3,")},
		{"amount\n120\n#N/A\n80\n", match + "200", 1, says(`line 3: amount "#N/A" is not a number`)},
		{"name,amount\na,120\n\n,#N/A\n", match + "120", 1, says(`"#N/A" is not a number`)},
		{"name,weight,profit\nBalance,2,3\n", "solve - --capacity 2", 0, says("Balance")},
	})
}

func TestTheSignOfADebit(t *testing.T) {
	const match, sides = "match - --format csv --target ", " --amount Credit --minus Debit"
	const one = "Text,Debit,Credit\nSale,-,120\nFee,-20,-\n"
	const signed = one + "Rent,-500,\nGas,-70,\nTea,-3,\nRent back,500,\n"
	checkRuns(t, []runCase{
		{one, match + "100" + sides, 1, says("--debits negative", "--debits positive")},
		{one, match + "100 --debits negative" + sides, 0, says("Fee,-20")},
		{one, match + "140 --debits positive" + sides, 0, says("Fee,20")},
		{signed, match + "600" + sides, 0, says("Fee,-20", "Rent back,500")},
		{"Text,Debit,Credit\na,20,\nb,50,\nc,70,\nd,3,\nback,-9,\n", match + "6" + sides, 0, says("d,-3", "back,9")},
		{"name,amount,side\na,5,Dr.\nb,7,Cr.\n", match + "12", 1, says("--minus side=DR")},
		{"name,amount,side\na,5,Dr.\nb,7,Cr.\n", match + "2 --minus side=DR", 0, says("a,-5")},
		{"name,amount,side\na,5,D\nb,7,C\nc,9,D\nback,-1,D\n", match + "12", 1, says("--minus side=D")},
		{"name,amount,side\na,5,\nb,7,CR\n", match + "12", 1, says("--minus side= ")},
		{"name,amount,class\na,5,D\nb,7,C\nc,9,A\n", match + "12", 0, says("a,5")},
	})
}

func TestBalancesOfStatements(t *testing.T) {
	const match, rows = "match - --format csv --target 150", "Text,Amount\nRent,-500\nSale,120\nSale,30\n"
	checkRuns(t, []runCase{
		{rows + "OPENING BALANCE 01 MAR 2026,150\n", match, 1, says("line 5 looks like a total")},
		{rows + "Balance at 1st March,150\n", match, 1, says("line 5 looks like a total")},
		{rows + "Amount due,150\n", match, 1, says("line 5 looks like a total")},
		{rows + "New Balance store 12 03,150\n", match, 0, says("store")},
		{rows + "Sale,480\nSale,20\nLeft to pay,150\n", match, 1, says("line 7 looks like a total")},
		{"amount\n30\n50\n70\n150\n", match, 0, says(",150,")},
	})
}

func TestAColumnOfUnits(t *testing.T) {
	const prices = "sku,weight,price,Currency\nA,2,0.10,EUR\nB,4,0.15,GBP\n"
	checkRuns(t, []runCase{
		{prices, "cover - --demand 10", 1, says(`"Currency" has both "eur" and "gbp"`, "--where", "--ignore Currency")},
		{prices, "cover - --demand 10 --where currency=EUR", 0, says("0.5\n")},
		{prices, "cover - --demand 10 --ignore currency", 0, says("0.4\n")},
		{prices, "cut - --stock 6", 0, says("1 bar of 6")},
		{"Opis;Kwota;Waluta\nŁódź;200,00;EUR\nŻabka;100,00;PLN\n", "match - --amount Kwota --target 300", 1, says("--ignore Waluta")},
		{"Mark,Length,Units\nB1,2400,mm\nB2,1.2,m\n", "cut - --stock 6000", 1, says(`has both "m" and "mm"`)},
		{"Mark,Length,Units\nB1,2400,mm\nB2,1200,MM\n", "cut - --stock 6000", 0, says("1 bar of 6000")},
		{"sku,weight,price,unit\nA,2,1,kg\nB,4,3,box\n", "cover - --demand 10", 0, says("Total cost")},
	})
}

func TestQuantitiesUnderOtherNames(t *testing.T) {
	var cases []runCase
	for _, name := range []string{"No.", "No. off", "Nos", "Ilość szt.", "Stückzahl", "Anzahl (Stk)", "Кол-во"} {
		cases = append(cases, runCase{"Mark,Length," + name + "\nB1,2400,3\nB2,1200,4\n", "cut - --stock 6000", 1, says("may be the quantity")})
	}
	for _, name := range []string{"floor", "drawing", "line no", "Part number", "2026"} {
		cases = append(cases, runCase{"Mark,Length," + name + "\nB1,2400,3\nB2,1200,4\n", "cut - --stock 6000", 0, says("1 bar of 6000")})
	}
	checkRuns(t, append(cases, runCase{"No.,Length\n1,2400\n2,1200\n", "cut - --stock 6000", 0, says("1 bar of 6000")}))
}

func TestRowsThatMayBeNoItems(t *testing.T) {
	const gaps = "name,weight,cost\nsmall,2,0.10\nmedium,4,unavailable\nlarge,8,0.35\nhuge,16,1,5\n"
	const solve = " --capacity 12 --format json"
	checkRuns(t, []runCase{
		{gaps, "cover - --demand 10", 1, says("line 3")},
		{gaps, "cover - --demand 10 --skip bad --format json", 0, says(`"objective":0.45`, "2 in all: line 3, 5")},
		{"weight,profit,max_count\n1,9,0.5\n2,3,1\n", "solve - --skip bad" + solve, 0, says(`"objective":3,`, "1 in all: line 2")},
		{"weight,profit\n1,x\n2,y\n", "solve - --skip bad" + solve, 1, says("all 2 rows are bad")},
		{"name,weight,profit\nsaw,3,5\ndrill\n", "solve -" + solve, 1, says("line 3: weight is blank")},
		{"", "solve testdata/hidden-row.xlsx" + solve, 1, says("line 3 is hidden", "--hidden skip")},
		{"", "solve testdata/hidden-row.xlsx --hidden skip" + solve, 0, says(`"objective":20,`)},
		{"", "solve testdata/hidden-row.xlsx --hidden keep" + solve, 0, says(`"objective":27,`)},
		{"", "solve testdata/hidden-row.xlsx --where name=saw" + solve, 0, says(`"objective":20,`)},
		{"", "solve testdata/manual-calculation.xlsx" + solve, 1, says("line 3: profit has a formula with no saved value")},
	})
}

func TestWhatTheUserSees(t *testing.T) {
	const polish = "name;weight;profit\n\xb3a\xf1cuch;3;5\n"
	checkRuns(t, []runCase{
		{"Due,Code,Project,kg,Price\n2026-03-01,17,Roof,3,5\n", "solve - --capacity 3 --weight kg --profit price", 0,
			says("Columns: weight = kg, profit = Price, name = Project\n\nid  Project  kg  Price  count  total kg  total Price\n", " Roof ")},
		{`{"sku":["A-1"],"weight":[3],"profit":[5]}`, "solve - --capacity 3 --format csv", 0, says("id,name,weight,", "1,A-1,3")},
		{"note,weight,profit\nx,3,5\n", "solve - --capacity 3 --format csv --ignore note", 0, says("1,,3")},
		{polish, "solve - --capacity 3", 1, says("line 2: the text is not UTF-8", "--encoding")},
		{polish, "solve - --capacity 3 --encoding windows-1250", 0, says("łańcuch")},
		{items, "solve - --capacity 24000 --capacity 67", 2, says("--at-most")},
		{items, "solve - --capacity 1 --format csv --format json", 2, says(`already given as "csv"`)},
		{"", "solve --help", 0, says("Common flags:\n      --capacity C", "Reading the file:\n      --table")},
	})
}
