package cli_test

import (
	"strings"
	"testing"
)

const projects = "id,cost,value,dept,prior,bars,week\n1,40,90,a,2,4,1\n2,30,20,a,,,2\n3,50,80,b,,,1\n4,20,45,b,,,1\n5,30,50,a,,,1\n"

func TestRuleFlags(t *testing.T) {
	const (
		offers = "name;cost;MOQ;setup;seller\nx;10,00 €;;;a\ny;7,00 €;50;40,50 €;b\nz;8,00 €;20;90,00 €;b\n"
		cover  = "cover - --weight 1 --demand 45 "
		solve  = "solve - --weight cost --capacity 100 --max-count 1 --format json "
	)
	runFlagCases(t, []flagCase{
		{offers, cover + "--min-order moq --fee setup", 0, "Fees               40.5\nTotal cost        390.5\n"},
		{offers, cover + "--min-order moq --fee-per seller=5 --format json", 0, `"fees":5`},
		{offers, cover + "--min-order moq --fee-per seller=setup", 1, `line 4: setup is 90 here and 40.5 in another row with seller "b"`},
		{offers, cover, 1, "the answer takes 45, but MOQ is"},
		{offers, cover + "--ignore moq --step 12 --format json", 0, `"objective":336,`},
		{offers, cover + "--step 0", 1, "--step 0 is no step"},
		{"cost,ship\n$2,€5\n", cover + "--fee ship", 1, `ship is in €, and cost in $; convert them to one`},
		{"cost (k$),ship ($)\n2,5\n", cover + "--fee ship", 1, "convert them to one"},
		{"cost,ship,g,x\n2,5,a,p\n2,,a,q\n", cover + "--fee-per g=ship --where x=q", 1, `g "a" has its ship only in a row that --where leaves out`},
		{"cost (EUR),ship (GBP),g\n2,5,a\n", cover + "--fee-per g=ship", 1, "convert them to one"},
		{"cost (EUR),ship\n2,€5\n", cover + "--fee ship --format json", 0, `"objective":95,`},
		{projects, solve + "--requires prior", 0, `"objective":175,`},
		{projects, solve + "--excludes bars", 0, `"objective":175,`},
		{projects, solve + "--excludes [[1,4],[3,4]]", 0, `"objective":170,`},
		{projects, solve + "--requires prior --where week=1", 0, `"objective":175,`},
		{projects, solve + "--requires prior --where week=1 --min-count 1 --where dept=a", 3, "by which id 1 needs a row that --where leaves out"},
		{projects, "top - --weight cost --capacity 100 --max-count 1 --top 2 --differ-by 2 --format csv", 0, "\n2,145,"},
	})
	for bound, want := range map[string]string{"60": `"objective":170,`, "a:30,b:50": `"objective":130,`} {
		if got := run(t, projects, append(strings.Fields(solve), "--at-most", "cost per dept="+bound)...); !strings.Contains(got.stdout, want) {
			t.Errorf("%s: got %+v, want %s", bound, got, want)
		}
	}
}
