package query_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/query"
)

// A released function gains no column, since that would change SELECT * and
// could make a name in a stored view ambiguous. It may gain options.
func TestReleasedFunctions(t *testing.T) {
	const options = "weight profit cost id name min_count max_count exact prefer infeasible goal method time_limit memory_limit"
	for name, columns := range map[string]string{
		"ukpb_solve":   "id name weight profit count total_weight total_profit source capacity options",
		"ukpb_cover":   "id name weight cost count total_weight total_cost source demand options",
		"ukpb_summary": "status objective bound total_weight pieces counts method seconds source capacity options",
		"ukpb_explain": "id name weight profit count class dominated_by regret source capacity options",
	} {
		i := slices.IndexFunc(query.Functions, func(f *query.Function) bool { return f.Name == name })
		if i < 0 {
			t.Fatalf("%s is gone", name)
		}
		f := query.Functions[i]
		expect(t, strings.Join(slices.Concat(f.Columns, f.Arguments), " "), columns)
		for key := range strings.FieldsSeq(options) {
			if !slices.Contains(f.Options, key) {
				t.Errorf("%s has lost the option %s", name, key)
			}
		}
	}
}
