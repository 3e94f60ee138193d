package vtab_test

import (
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// alone runs the body of a test in a process of its own, where SQLite's memory
// is counted. On Linux the process is capped at 2 GB, unless the race detector
// needs more.
func alone(t *testing.T, body func(*testing.T)) {
	t.Helper()
	if runtime.GOOS == "linux" && !hosttest.Racing() {
		capped(t, hosttest.Cap{Flag: "-d", Bytes: 2e9}, body)
		return
	}
	inChild(t, func(words ...string) *exec.Cmd { return exec.CommandContext(t.Context(), words[0], words[1:]...) }, body)
}

// capped is alone under the given cap, and is skipped where there can be none.
func capped(t *testing.T, limit hosttest.Cap, body func(*testing.T)) {
	t.Helper()
	inChild(t, func(words ...string) *exec.Cmd { return limit.Command(t, words...) }, body)
}

func inChild(t *testing.T, command func(words ...string) *exec.Cmd, body func(*testing.T)) {
	t.Helper()
	if os.Getenv("UKPB_ALONE") == t.Name() {
		if !hosttest.CountMemory() {
			t.Fatal("SQLite has started too early to count its memory")
		}
		body(t)
		return
	}
	child := command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	child.Env = append(child.Environ(), "UKPB_ALONE="+t.Name())
	output, err := child.CombinedOutput()
	t.Logf("%s", output)
	if err != nil {
		t.Fatal(err)
	}
}
