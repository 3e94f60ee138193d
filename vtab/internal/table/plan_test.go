package table

import (
	"testing"

	"github.com/ukpb/ukpb/internal/query"
)

// A plan's number is a C int with a bit for each argument and visible column.
func TestEveryFunctionFitsAPlan(t *testing.T) {
	for _, f := range query.Functions {
		if len(f.Arguments) > MaxArguments || usedShift+len(f.Columns) > 31 {
			t.Errorf("%s has %d arguments and %d columns", f.Name, len(f.Arguments), len(f.Columns))
		}
	}
}
