package vtab_test

import (
	"testing"

	"github.com/ukpb/ukpb/internal/query"
)

func TestVersion(t *testing.T) {
	runCases(t, []sqlCase{{name: "text", script: "SELECT ukpb_version(), typeof(ukpb_version())", want: query.Version + "|text"}})
}
