package vtab_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// eachPython runs test for each program that UKPB_PYTHON lists, separated as in
// PATH. The default adds the system's, since pyenv's cannot load extensions.
func eachPython(t *testing.T, test func(t *testing.T, python string)) {
	t.Helper()
	const ask = "import sqlite3, sys; sqlite3.connect(':memory:').enable_load_extension(True); " +
		"print('python-%d.%d-sqlite-' % sys.version_info[:2] + sqlite3.sqlite_version)"
	listed := os.Getenv("UKPB_PYTHON")
	pythons := filepath.SplitList(listed)
	if listed == "" {
		onPath, _ := exec.LookPath("python3")
		pythons = slices.Compact([]string{onPath, "/usr/bin/python3"})
	}
	for _, python := range pythons {
		name, err := exec.Command(python, "-c", ask).Output()
		t.Run(cmp.Or(strings.TrimSpace(string(name)), python), func(t *testing.T) {
			switch {
			case !haveCgo:
				t.Skip("the library cannot be built without cgo")
			case err == nil:
				test(t, python)
			case listed == "":
				t.Skipf("it cannot load extensions: %v", err)
			default:
				t.Fatalf("it cannot load extensions: %v", err)
			}
		})
	}
}

// Neither Go driver has a progress handler, and Go does not fork.
func TestInPython(t *testing.T) {
	database := saved(t, items+hard)
	eachPython(t, func(t *testing.T, python string) {
		run := exec.CommandContext(t.Context(), python, "testdata/host.py", hosttest.Library(t), database, strings.Trim(hardCapacity, "'"))
		if output, err := run.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, output)
		}
	})
}

// saved returns the path of a database that the script has made.
func saved(tb testing.TB, script string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "saved.db")
	hosttest.Drivers(tb)[0].Open(tb, path).Must(tb, script)
	return path
}
