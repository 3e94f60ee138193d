package query_test

import (
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/query"
)

// runParts is [run] for calls whose want, after a "!", is a part of an error.
func runParts(t *testing.T, calls map[string]call) {
	t.Helper()
	for name, c := range calls {
		got := ask(t.Context(), query.NewCursor(c.f, newTable(c.items).read, nil), c.f, text("items"), literal(c.capacity), c.options, c.columns)
		if part, fails := strings.CutPrefix(c.want, "!"); fails && !strings.Contains(got, part) || !fails && got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestStockAndSwitches(t *testing.T) {
	tools := func(column, axes string) string { return "weight profit " + column + "; 3 5 9; 4 9 " + axes }
	best := func(items, options, want string) call {
		return call{query.Summary, items, "12", options, "objective", want}
	}
	calls := map[string]call{
		"the message":        best(tools("in_stock", "1"), "", `!id 2: the answer takes 3, but in_stock is 1; if the column is its max_count, pass {"max_count":"in_stock"}; otherwise pass {"ignore":"in_stock"}`),
		"as a limit":         best(tools("in_stock", "1"), `{"max_count":"in_stock"}`, "20"),
		"ignored":            best(tools("in_stock", "1"), `{"ignore":["InStock"]}`, "27"),
		"named by an option": best(tools("in_stock", "1"), `{"at_most":{"in_stock":99}}`, "27"),
		"within a number":    best(tools("in_stock", "1"), `{"max_count":1}`, "14"),
		"sold out":           best(tools("in_stock", "0"), `{"max_count":1}`, "!give the lesser of the two"),
		"a switch":           best(tools("active", "0"), "", `!pass {"where":{"active":"9"}}; otherwise pass {"ignore":"active"}`),
		"a switch is no sum": best(tools("active", "1"), "", "27"),
		"its cure":           best(tools("active", "0"), `{"where":{"active":"9"}}`, "20"),
		"an ignored role":    best(tools("max_count", "1"), `{"ignore":"max_count"}`, "27"),
		"ignoring nothing":   best(tools("x", "1"), `{"ignore":"y"}`, `!no column "y", which ignore asks for`),
		"ignoring a number":  best(tools("x", "1"), `{"ignore":["x",1]}`, "!ignore must be the name of a column"),
		"both maximums":      best(tools("max_count", "0"), `{"max_count":1}`, "5"),
		"a blank maximum":    best(tools("max_count", "NULL"), `{"max_count":2}`, "23"),
		"both minimums":      best("weight profit min_count; 3 5 2; 4 9 0; 1 0 NULL", `{"min_count":1}`, "19"),

		"top within":       {query.Top, tools("qty", "3"), "12", `{"top":1}`, "count", "3"},
		"a later solution": {query.Top, "weight profit qty; 3 5 0; 4 9 3", "12", `{"top":2}`, "count", "!id 1: the answer takes 1"},
		"an unlisted tie":  {query.Top, "weight profit qty; 4 9 1; 4 9 0", "4", `{"top":1}`, "tied", "!id 2: the answer takes 1"},
		"a curve within":   {query.Curve, tools("qty", "1"), "7", "", "objective", "0; 5; 9; 10; 14"},
		"a curve beyond":   {query.Curve, tools("qty", "1"), "8", "", "objective", "!the answer takes 2"},
		"counts":           {query.Explain, tools("qty", "3"), "12", "", "count", "0; 3"},
		"regrets":          {query.Explain, tools("qty", "3"), "12", "", "regret", "!may depend on whether this row is limited"},
		"regrets of 0/1":   {query.Explain, tools("qty", "3"), "12", `{"max_count":1}`, "regret", "0; 0"},
		"a dominator":      {query.Explain, "weight profit qty; 5 5 NULL; 4 9 3", "12", "", "dominated_by", "!id 2: the result may depend"},
		"a period":         {query.Period, tools("qty", "3"), "0", "", "period", "!may depend on whether this row is limited"},
		"a match's stock":  {query.Match, "amount qty; 5 0", "5", "", "id", "1"},
		"a match's switch": {query.Match, "amount include; 5 no", "5", "", "id", `!include is "no"`},
	}
	for _, column := range strings.Fields("stock Stock_Level In-Stock onHand available inventory Quantities QTY qty_on_hand units_in_stock Qty(pcs) Stock(warehouse) Active(Y/N) enabled isActive Include?") {
		calls[column] = best(tools(column, "0"), "", "!the answer takes 3")
	}
	for _, column := range strings.Fields("stock_code stock_price min_qty pack_qty qty_sold activity inactive includes_tax availability_zone material s") {
		calls[column] = best(tools(column, "0"), "", "27")
	}
	for _, axes := range strings.Fields("no f FALSE '2' 2.5") {
		calls["limited by "+axes] = best(tools("stock", axes), "", "!the answer takes 3")
	}
	for _, axes := range strings.Fields("NULL '' -1 yes plenty 3 1,200 2+") {
		calls["not limited by "+axes] = best(tools("stock", axes), "", "27")
	}
	runParts(t, calls)
}

func TestStandInsAndUnits(t *testing.T) {
	runParts(t, map[string]call{
		"loosely":           {query.Summary, "weight value Profit(€); 1 2 3", "1", "", "objective", `!pass {"profit":"Profit(€)"} or {"profit":"value"}`},
		"as the last word":  {query.Cover, "weight price unitCostUsd; 1 2 €3,50", "1", "", "cost", `!"unitCostUsd" and "price" could both be the cost`},
		"in a match":        {query.Match, "invoice_amount weight; 120 80; 80 45", "125", "", "id", "!could both be the amount"},
		"in a period":       {query.Period, "weight net_profit; 3 5", "0", "", "gain", `!"net_profit" may be the profit`},
		"chosen":            {query.Summary, "weight value net_profit; 1 2 3", "1", `{"profit":"value"}`, "objective", "2"},
		"ignored":           {query.Summary, "weight value Profit(€); 1 2 3", "1", `{"ignore":"value"}`, "objective", "3"},
		"the same numbers":  {query.Summary, "weight value net_profit; 1 2 2.0", "1", "", "objective", "2"},
		"text":              {query.Cover, "weight price type_of_cost; 1 2 fixed", "1", "", "cost", "2"},
		"other quantities":  {query.Summary, "weight value profit_margin Profit(%) nonprofit; 1 2 3 4 5", "1", "", "objective", "2"},
		"a cost centre":     {query.Cover, "weight price cost_center; 1 2 4711", "1", "", "cost", "2"},
		"suffixes":          {query.Cover, "weight_kg costUSD; 1 2", "1", "", "cost", "2"},
		"a suffix, chosen":  {query.Cover, "Size_mm size_in cost; 5 1 2", "5", `{"weight":"size mm"}`, "count", "1"},
		"two suffixes":      {query.Cover, "weight_kg weight_lb cost; 1 2 3", "1", "", "cost", "!could both be weight"},
		"no unit, or rates": {query.Cover, "weight cost_per_kg cost_max; 1 2 3", "1", "", "cost", "!no cost or price column"},
	})
}

func TestDoubtsOfACut(t *testing.T) {
	bars := func(items, options, want string) call { return call{query.Cut, items, "10", options, "bars", want} }
	runParts(t, map[string]call{
		"pcs":              bars("length_mm Pcs; 6 4", "", "4"),
		"demand":           bars("length demand country; 6 4 49", "", "4"),
		"another role":     bars("length count; 6 4", `{"id":"count"}`, "1"),
		"beside a qty":     bars("length qty pieces; 6 2 4", "", "2"),
		"two such":         bars("length pcs count; 6 4 2", "", `!pass {"quantity":"pcs"}`),
		"one ignored":      bars("length pcs count; 6 4 2", `{"ignore":"pcs"}`, "2"),
		"holding the word": bars("length QTY_REQD; 6 4", "", `!pass {"quantity":"QTY_REQD"}`),
		"all ones":         bars("length QTY_REQD discount; 6 1 5", "", "1"),
		"a stand-in":       bars("cut_length weight; 6 4", "", "!could both be the length"),
		"a spare":          bars("length qty enabled; 6 1 true; 3 1 false", "", `!{"where":{"enabled":"true"}}`),
		"none wanted":      bars("length qty enabled; 6 1 true; TBD 0 false", "", "1"),
		"two woods":        bars("length material; 6 oak; 3 pine", "", `!material "oak" and "pine" in one bar`),
		"two grades":       bars("length steel_grade; 6 235; 3 355", "", "!in one bar"),
		"on two bars":      bars("length material; 6 oak; 7 pine", "", "1; 1"),
		"one wood":         bars("length material thickness; 6 oak 18; 3 OAK '18.0'; 1 NULL NULL", "", "1; 1; 1"),
		"a missing price":  {query.Cut, "length; 6", `[{"length":10,"cost":4},{"length":6}]`, "", "bars", "!id 2: it has no cost"},
		"a free leftover":  {query.Cut, "length; 6", `[{"length":10},{"length":6,"cost":0}]`, "", "stock_length", "6"},
	})
}

func TestDoubtsAboutRules(t *testing.T) {
	best := func(items, options, want string) call {
		return call{query.Summary, items, "1", options, "objective", want}
	}
	const renumbered = "ProjectID dept_id weight profit after; 2 7 1 9 1; 1 7 1 5 NULL"
	calls := map[string]call{
		"needs":              best("weight profit needs; 1 9 2; 1 5 NULL", "", `!pass {"requires":"needs"}`),
		"a row not taken":    best("weight profit Excludes; 1 9 NULL; 1 5 1", "", "9"),
		"in bins":            {query.Pack, "weight conflicts; 1 2; 1 NULL", "9", "", "bin", `!pass {"excludes":"conflicts"}`},
		"other ids":          best(renumbered, `{"requires":"after"}`, `!"ProjectID" may be the id`),
		"other ids, chosen":  best(renumbered, `{"requires":"after","id":"ProjectID"}`, "5"),
		"with no rule":       best(renumbered, "", "9"),
		"the same ids":       best("ProjectID dept_id weight profit; 1 7 1 9; 2 7 1 5", `{"requires":[[1,2]]}`, "5"),
		"a code, and no id":  best("zip_code weight profit; 90210 1 9; 10115 1 5", `{"requires":[[1,2]]}`, "5"),
		"ids after a code":   best("zip_code ProjectID weight profit; 90210 2 1 9; 10115 1 1 5", `{"requires":[[1,2]]}`, `!"ProjectID" may be the id`),
		"ids with a sign":    best("ProjectID weight profit; #2 1 9; #1 1 5", `{"requires":[[1,2]]}`, `!"ProjectID" may be the id`),
		"ids of no row":      best("ProjectID weight profit; 101 1 9; 102 1 5", `{"requires":[[101,102]]}`, `!no row has the id 101; name the column of ids`),
		"an id left out":     best("ProjectID weight profit; 3 2 1; 5 1 9; 7 1 5", `{"requires":[[2,3]],"where":{"weight":1}}`, `!"ProjectID" may be the id`),
		"a fee left out":     best("weight profit g ship; 2 1 '7' 5; 1 3 7 NULL", `{"fee_per":{"g":"ship"},"where":{"weight":1}}`, "!only in a row that where leaves out"),
		"a material as name": {query.Cut, "length material; 6 oak; 3 pine", "10", `{"name":"material"}`, "bars", "!in one bar"},
		"a party as name":    {query.Reconcile, "amount customer; 5 Ann", `[{"amount":5,"customer":"Bo"}]`, `{"name":"customer"}`, "id", `!pass {"by":"customer"}`},
		"a party in where":   {query.Reconcile, "amount customer; 5 Ann", `[{"amount":5,"customer":"Bo"}]`, `{"where":{"customer":"Ann"}}`, "id", `!pass {"by":"customer"}`},
		"a name, ignored":    {query.Reconcile, "amount customer; 5 Ann", `[{"amount":5,"customer":"Bo"}]`, `{"name":"customer","ignore":"customer"}`, "name", "'Ann'"},
	}
	for _, column := range strings.Fields("Excludes Conflicts_with incompatibleWith exclusions") {
		calls[column] = best("weight profit "+column+"; 1 9 2; 1 5 NULL", "", `!pass {"excludes":"`+column)
	}
	runParts(t, calls)
}

func TestValuesThatJustMiss(t *testing.T) {
	const players = "position weight profit; PG 5 20; PG/SG 5 30; SG 5 10"
	runParts(t, map[string]call{
		"letter case":    {query.Summary, players, "10", `{"where":{"position":["SG","pg "]}}`, "objective", `!no row has position "pg ", but some have "PG"`},
		"any other miss": {query.Summary, players, "10", `{"where":{"position":"C"}}`, "objective", "0"},
		"several groups": {query.Summary, players, "10", `{"at_least_per":{"position":{"PG":1,"SG":1}}}`, "objective", `!id 2: position "PG/SG" is several of the named groups`},
		"itself a group": {query.Summary, players, "10", `{"at_most_per":{"position":{"PG":1,"SG":1,"PG/SG":1}}}`, "objective", "50"},
	})
}

func TestTracesInACall(t *testing.T) {
	const third, twoThirds = "0.3333333333333333", "0.6666666666666666"
	const jobs = "weight profit hours; " + twoThirds + " " + third + " " + twoThirds
	runParts(t, map[string]call{
		"an amount":   {query.Match, "amount; 10.099999999999909", "10.1", "", "amount", "10.1"},
		"a target":    {query.Match, "amount; 0.5; " + third, "0.8333333333333334", "", "difference", "0; 0"},
		"hours":       {query.Solve, jobs, "2", "", "count total_weight total_profit", "3 2 1"},
		"a result":    {query.Summary, jobs, "1.5", "", "objective total_weight", twoThirds + " 1.3333333333333333"},
		"a cover":     {query.Cover, "weight cost; 0.25 1", third, "", "count", "2"},
		"exactly":     {query.Summary, "weight profit; 0.25 1", third, `{"exact":true}`, "status", "'infeasible'"},
		"a bound":     {query.Solve, jobs, "9", `{"at_most":{"hours":1.3333333333333333}}`, "count", "2"},
		"a string":    {query.Solve, jobs, "9", `{"at_most":{"hours":"1.3333333333333333"}}`, "count", "1"},
		"a constant":  {query.Solve, jobs, "0.9", `{"weight":0.30000000000000004}`, "count", "3"},
		"a filter":    {query.Solve, jobs, "2", `{"where":{"hours":0.666666666666667}}`, "count", "3"},
		"TEXT":        {query.Solve, "weight profit; '0.30000000000000004' 1", "0.9", "", "count", "2"},
		"a cut":       {query.Cut, "length qty; " + twoThirds + " 2", "[1.6666666666666665]", `{"kerf":` + third + `}`, "bars count waste", "1 " + third + " 2"},
		"wide":        {query.Solve, "weight profit; " + third + " 1; 1e30 1", "1", "", "count", "3"},
		"lost digits": {query.Solve, jobs, "123456789012345678901234", "", "count", "!pass it as text"},
	})
}
