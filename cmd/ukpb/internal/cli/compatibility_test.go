package cli_test

import (
	"strings"
	"testing"
)

func TestReleasedFlags(t *testing.T) {
	const common = "format weight id name min-count max-count exact prefer infeasible method time-limit memory-limit " +
		"table sheet decimal totals skip delimiter encoding "
	for command, flags := range map[string]string{
		"solve":   common + "capacity profit",
		"cover":   common + "demand cost",
		"explain": common + "capacity demand profit cost goal",
		"sql":     "db init format",
	} {
		help := run(t, "", command, "--help").stdout
		for flag := range strings.FieldsSeq(flags) {
			if !strings.Contains(help, "  --"+flag+" ") {
				t.Errorf("%s has lost --%s", command, flag)
			}
		}
	}
}
