package cli_test

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cli"
	"github.com/ukpb/ukpb/internal/query"
)

// On these items greed fails: at capacity 10 the densest type gives 10, and the
// optimum is 14.
const items = "name,weight,profit,price\ncrate,6,9,8\nbox,5,7,7\nbag,4,1,6\n"

type result struct {
	status         int
	stdout, stderr string
}

func run(t *testing.T, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := cli.Run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return result{status, stdout.String(), stderr.String()}
}

var varying = regexp.MustCompile(`,"method":.*`)

func TestOutput(t *testing.T) {
	for _, c := range []struct{ stdin, args, want string }{
		{"name,weight,profit\n木箱,5,7.25\nbag,2,1\n", "solve - --capacity 13", `
Columns: weight = weight, profit = profit, name = name

id  name  weight  profit  count  total_weight  total_profit
--  ----  ------  ------  -----  ------------  ------------
 1  木箱       5    7.25      2            10          14.5
 2  bag        2       1      1             2             1

Pieces              3
Total weight       12
Total profit     15.5
Unused capacity     1
`},
		{items, "solve - --capacity 1e30 --format csv", `
id,name,weight,profit,count,total_weight,total_profit
1,crate,6,9,166666666666666666666666666665,999999999999999999999999999990,1499999999999999999999999999985
2,box,5,7,2,10,14
`},
		{items, "solve - --capacity 10 --format json", `
{"status":"optimal","objective":14,"bound":14,"total_weight":10,"pieces":2,"items":[
  {"id":2,"name":"box","weight":5,"profit":7,"count":2,"total_weight":10,"total_profit":14}
]
`},
		{items, "cover - --demand 11 --format csv", "\nid,name,weight,cost,count,total_weight,total_cost\n1,crate,6,8,1,6,8\n2,box,5,7,1,5,7\n"},
		{"pack\n250\n500\n", "cover - --demand 251 --weight pack --cost pack --prefer fewest --format csv", "\nid,name,weight,cost,count,total_weight,total_cost\n2,,500,500,1,500,500\n"},
		{items, "explain - --capacity 10 --format csv", "\nid,name,weight,profit,count,class,dominated_by,regret\n1,crate,6,9,0,N1,,4\n2,box,5,7,2,N2,,0\n3,bag,4,1,0,N2,,4\n"},
		{"n: 2 c: 10 begin data\n6 9\n5 7\nend data", "solve - --format csv", "\nid,name,weight,profit,count,total_weight,total_profit\n2,,5,7,2,10,14\n"},
		{"SELECT 1 AS a; SELECT 'x' AS b, NULL AS c", "sql --format json", "\n[\n  {\"a\":1}\n]\n[\n  {\"b\":\"x\",\"c\":null}\n]\n"},
		{"", "--version", "\n" + query.Version + "\n"},
	} {
		got := run(t, c.stdin, strings.Fields(c.args)...)
		if got.stdout = varying.ReplaceAllString(got.stdout, ""); got != (result{stdout: c.want[1:]}) {
			t.Errorf("%s: got %+v, want:%s", c.args, got, c.want)
		}
	}
}

func TestExitStatus(t *testing.T) {
	for _, c := range []struct {
		args    string
		status  int
		message string
	}{
		{"solve absent.csv --capacity 1", 1, "absent.csv: "},
		{"solve - --capacity 1 --weight kg", 1, `no column "kg"`},
		{"sql SELEKT", 1, "syntax error"},
		{"", 2, "name a command"},
		{"completion tcsh", 2, "name a shell"},
		{"solve -", 2, "--capacity is missing"},
		{"cover -", 2, "--demand is missing"},
		{"solve - --capacity -1", 2, "capacity -1 is negative"},
		{"solve - --capacity 1,200", 2, "is ambiguous"},
		{"solve - --capacity 1 --format xml", 2, "table or csv or json"},
		{"solve - --capacity 1 --sheet 2", 2, "--sheet does not apply"},
		{"solve - --capacity 1 --time-limit soon", 2, "--time-limit must be"},
		{"solve - --capacity 9 --exact --method paper", 2, "not covered by the paper's method"},
		{"solve - --capacity 7 --exact", 3, "infeasible"},
		{"solve - --capacity 7 --exact --infeasible empty", 0, ""},
		{"solve - --capacity 1e9 --method paper --memory-limit 2000", 4, "and bound 1500000000"},
	} {
		if got := run(t, items, strings.Fields(c.args)...); got.status != c.status || !strings.Contains(got.stderr, c.message) {
			t.Errorf("%s: got %+v, want status %d and %q", c.args, got, c.status, c.message)
		}
	}
}

func TestInterruptionWhileWaitingForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	go func() {
		_, _ = io.WriteString(keyboard, items)
		cancel()
	}()
	if status := cli.Run(ctx, []string{"solve", "-", "--capacity", "1"}, stdin, io.Discard, io.Discard); status != 130 {
		t.Errorf("got status %d", status)
	}
}

func TestNamesStayText(t *testing.T) {
	const hostile = "name,weight,profit,max_count\n\"=1+1\",1,1,1\n\x1b[2J\u202e,1,1,1\n\"a;@b\",1,1,1\n-5,1,1,1\n"
	for format, want := range map[string][]string{
		"table": {`\x1b[2J\u202e`},
		"csv":   {",'=1+1,", `,\x1b[2J\u202e,`, ",a;'@b,", ",-5,"},
		"json":  {`"=1+1"`, `"\u001b[2J\u202e"`},
	} {
		got := run(t, hostile, "solve", "-", "--capacity", "9", "--format", format)
		for _, part := range want {
			if !strings.Contains(got.stdout, part) || strings.ContainsAny(got.stdout, "\x1b\u202e") {
				t.Errorf("%s: got %q, want %q in it", format, got.stdout, part)
			}
		}
	}
	if got := run(t, "weight,profit\n\x1b[2J,1\n", "solve", "-", "--capacity", "9"); got.status != 1 || strings.Contains(got.stderr, "\x1b") {
		t.Errorf("got %#v", got)
	}
}

func TestDatabaseIsOnlyRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shop?.db")
	if got := run(t, "", "solve", path, "--table", "items", "--capacity", "1"); got.status != 1 {
		t.Errorf("a missing database gave %+v", got)
	}
	if _, err := os.Stat(path); err == nil {
		t.Fatal("the database was created")
	}
	const solve = "SELECT * FROM ukpb_solve('items', 1e15)"
	want := run(t, "", "sql", "--db", path, "--init", "../../../../schema.sql", "--format", "csv", solve)
	before, _ := os.ReadFile(path)
	got := run(t, "", "solve", path, "--table", "items", "--capacity", "1e15", "--format", "csv")
	if after, _ := os.ReadFile(path); got != want || !strings.Contains(got.stdout, "2881844380402") || string(before) != string(after) {
		t.Errorf("got %+v, want %+v and the file unchanged", got, want)
	}
	if got := run(t, "", "solve", path, "--capacity", "1"); got.status != 2 || !strings.Contains(got.stderr, "needs --table; it has items") {
		t.Errorf("without --table: %+v", got)
	}
}

func TestHelpAndCompletion(t *testing.T) {
	for args, want := range map[string]string{
		"--help": "Examples:", "solve --help": "ukpb solve items.csv", "completion bash": "complete ", "__complete solve --format j": "json",
	} {
		if got := run(t, "", strings.Fields(args)...); got.status != 0 || !strings.Contains(got.stdout, want) {
			t.Errorf("%s: got %+v, want %q in it", args, got, want)
		}
	}
}
