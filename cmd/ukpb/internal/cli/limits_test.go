package cli_test

import (
	"strings"
	"testing"
)

// A flagCase is a command line, and a part of what it prints on either stream.
type flagCase struct {
	stdin, args string
	status      int
	want        string
}

func runFlagCases(t *testing.T, cases []flagCase) {
	t.Helper()
	for _, c := range cases {
		if got := run(t, c.stdin, strings.Fields(c.args)...); got.status != c.status || !strings.Contains(got.stdout+got.stderr, c.want) {
			t.Errorf("%s: got %+v, want status %d and %q", c.args, got, c.status, c.want)
		}
	}
}

func TestConstantsAndMessages(t *testing.T) {
	const solve = "solve - --format json --capacity "
	runFlagCases(t, []flagCase{
		{items, solve + "99 --max-count 1", 0, `"objective":17,`},
		{"weight,profit,1\n1,5,3\n", solve + "99 --max-count 1", 0, `"objective":15,`},
		{items, solve + "2 --weight 1 --profit 5 --max-count 1", 0, `"objective":10,`},
		{items, "cover - --format json --demand 18 --cost 1", 0, `"objective":3,`},
		{"kg,note\n5,a\n", solve + "12 --weight kg --profit weight", 0, `"objective":10,`},
		{"weights,values\n5,7\n", solve + "12", 0, `"objective":14,`},
		{"weight,Profit (€),value\n5,1,7\n", solve + "12", 1, `pass --profit "Profit (€)" or --profit value`},
		{`[{"weight":5,"costs":1,"price":7}]`, "cover - --demand 1", 1, `pass --cost costs or --cost price`},
		{items, solve + "24.000 --decimal comma", 0, `"objective":36000,`},
		{items, solve + "10 --capacity 12", 2, `already given as "10"`},
		{`[{"weight":1,"profit":9.0e+999}]`, solve + "1", 1, "is not finite"},
		{items, "solve --help", 0, "--max-count 1 takes each at most once"},
	})
	if got := run(t, "weight,Profit (€),value\n5,1,7\n", "solve", "-", "--capacity", "9", "--profit", "value"); got.stderr != "" {
		t.Errorf("a chosen column gave %q", got.stderr)
	}
	if got := run(t, items, "solve", "-", "--capacity", "9", "--capacity", "9", "--skip", "3", "--skip", "4"); got.stderr != "" {
		t.Errorf("flags that agree or gather gave %q", got.stderr)
	}
}

func TestWhereFlag(t *testing.T) {
	const (
		packs = "sku,shop,weight,profit\nA,x,3,4\n007,x,1,1\n7,y,1,1\nA,y,5,9\nB,y,soon,1\n"
		ids   = "explain - --format csv --capacity 0 --where "
	)
	for where, want := range map[string]string{"sku=A": "14", "sku=7": "3", "sku=A --where sku=007": "124", "sku=A --where shop=y": "4", "sku=a": "14"} {
		got := run(t, packs, strings.Fields(ids+where)...)
		chosen := ""
		for _, line := range strings.Split(got.stdout, "\n")[1:] {
			id, _, _ := strings.Cut(line, ",")
			chosen += id
		}
		if got.status != 0 || chosen != want {
			t.Errorf("%s: got %+v, want the ids %s", where, got, want)
		}
	}
	runFlagCases(t, []flagCase{
		{packs, ids + "sku=B", 1, "line 6"},
		{packs, ids + "sku", 2, `--where must be COLUMN=VALUE, not "sku"`},
		{packs, ids + "code=1", 1, `no column "code", which --where asks for`},
	})
}

const players = "name;weight;profit;position;m3\nann;5;9;GK;1,5\nbo;4;8;GK;0,25\ncy;3;7;DEF;2\ndi;3;5;DEF;1\n=ed;2;1;=X;1\n"

func TestLimitFlags(t *testing.T) {
	const solve = "solve - --capacity 12 --max-count 1 "
	const limits = "--at-most m3=3,5 --min-pieces 2 --at-most-per position=1 --at-least-per position=GK:1,DEF:1"
	runFlagCases(t, []flagCase{
		{players, solve + limits, 0, `
limit         column    group  bound  used
------------  --------  -----  -----  ----
at_most       m3                 3.5  3.25
min_pieces                         2     3
at_most_per   position             1     1
at_least_per  position  GK         1     1
at_least_per  position  DEF        1     1
`},
		{players, solve + "--format json --at-least m3=1 --max-pieces 1", 0, `,"limits":[
  {"limit":"at_least","column":"m3","group":null,"bound":1,"used":1.5},
  {"limit":"max_pieces","column":null,"group":null,"bound":1,"used":1}
]}`},
		{players, solve + "--format json --min-pieces 9", 3, `"bound":9,"used":null}`},
		{players, solve + "--min-pieces 9", 3, "--min-pieces asks for at least 9 in all, and the most that can be reached is 4"},
		{players, solve + "--at-most m3=1.200", 2, `--at-most m3 "1.200" is ambiguous`},
		{players, solve + "--at-most m3=lots", 2, `--at-most m3 "lots" is not a number`},
		{players + "flo;1;1;GK;\n", solve + "--at-least m3=1", 1, "line 7: m3 is blank; --at-least needs a number in each row"},
		{players + "flo;1;1;GK;big\n", solve + "--at-most m3=1", 1, `line 7: m3 "big" is not a number; --at-most needs a number in each row`},
		{players, solve + "--at-most kg=1", 1, `no column "kg", which --at-most asks for`},
		{players, solve + "--at-most-per position=MID:1", 1, `--at-most-per: no row has position "MID"; the values are "GK", "DEF", "=X"`},
		{players, "cover - --demand 6 --cost profit --at-least m3=6 --format csv", 0, "5,'=ed,2,1,6,12,6\n"},
	})
	if got := run(t, items, "solve", "-", "--capacity", "9", "--format", "json"); strings.Contains(got.stdout, "limits") {
		t.Errorf("with no limits, got %s", got.stdout)
	}
}
