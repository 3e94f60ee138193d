package cli_test

import (
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestListsOfAnswers(t *testing.T) {
	const ledger = "Invoice,Amount\nA,$420.50\nB,-120.25\nC,310\nD,-75\n"
	runFlagCases(t, []flagCase{
		{ledger, "match - --target 610.25 --id invoice --format csv", 0, "count\n1,0,0,A,,420.5,1\n1,0,0,B,,-120.25,1\n1,0,0,C,,310,1\n"},
		{ledger, "match - --target -70 --tolerance any --format csv", 0, "1,-5,0,4,D,-75,1\n"},
		{ledger, "match - --target -70 --tolerance 4.99", 3, "no rows add up to -70"},
		{ledger, "match -", 2, "--target is missing"},
		{items, "top - --capacity 10 --top 2 --format csv", 0, "1,14,0,2,box,5,7,2\n2,10,0,1,crate,6,9,1\n2,10,0,3,bag,4,1,1\n"},
		{items, "top - --demand 4 --top 1 --format json", 0, `{"rank":1,"objective":6,"tied":0,"id":3,`},
		{items, "top - --capacity 7 --exact", 3, "infeasible"},
		{items, "top - --capacity 7 --top 0", 2, "--top must be a whole number from 1"},
		{items, "curve - --capacity 4", 0, "4          1       1  [{\"id\":3,\"count\":1}]\n"},
		{items, "curve - --demand 5 --format csv", 0, "counts\n0,0,0,[]\n4,6,1,"},
		{items, "curve - --capacity 1 --min-count 1 --infeasible empty --format json", 0, "[]\n"},
		{items, "curve - --capacity 1e15 --format svg", 4, "ukpb period"},
		{"size\n6\n9\n20\n", "period - --weight size --format csv", 0, "44,1,1,1,43\n"},
		{items, "period - --max-pieces 3", 2, "--max-pieces rules out a period"},
	})
}

func TestCurveStreams(t *testing.T) {
	var steps []struct {
		Weight int `json:"total_weight"`
		Counts []struct{ Count int }
	}
	got := run(t, "weight,profit\n1,1\n", "curve", "-", "--capacity", "3000", "--format", "json")
	if err := json.Unmarshal([]byte(got.stdout), &steps); err != nil || len(steps) != 3001 || steps[3000].Counts[0].Count != 3000 {
		t.Errorf("got %d steps, %v", len(steps), err)
	}
	got = run(t, "weight,profit\n1,1\n", "curve", "-", "--capacity", "3000", "--format", "csv")
	if lines := strings.Count(got.stdout, "\n"); lines != 3002 {
		t.Errorf("got %d lines of CSV", lines)
	}
	got = run(t, items, "curve", "-", "--capacity", "1e15", "--format", "json", "--time-limit", "0.05")
	if got.status != 4 || !strings.HasPrefix(got.stdout, "[\n") || json.Valid([]byte(got.stdout)) {
		t.Errorf("a curve that was cut short has status %d, or looks whole", got.status)
	}
}

func TestCurvePicture(t *testing.T) {
	const column = `<kg> & "more"`
	for args, labels := range map[string][]string{
		"--capacity 12":                          {"Total profit", "0", "12"},
		"--capacity 0":                           {"Total profit", "0"},
		"--capacity 0.6":                         {"0.6"},
		"--capacity 1e400 --exact --max-count 1": {"1e400"},
		"--demand 12":                            {"Total cost", "10"},
	} {
		got := run(t, `"<kg> & ""more""",profit,price`+"\n6,9,8\n5,-7,7\n", slices.Concat([]string{"curve", "-", "--format", "svg", "--weight", column}, strings.Fields(args))...)
		var picture struct {
			Text   []string   `xml:"text"`
			Circle []struct{} `xml:"circle"`
		}
		err := xml.Unmarshal([]byte(got.stdout), &picture)
		missing := func(label string) bool { return !slices.Contains(picture.Text, label) }
		if err != nil || picture.Circle == nil || slices.ContainsFunc(labels, missing) || !strings.Contains(strings.Join(picture.Text, ""), "<kg> &") {
			t.Errorf("%s: got %q, %v, %s", args, picture.Text, err, got.stderr)
		}
	}
}
