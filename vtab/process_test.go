package vtab_test

import (
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

var soaking = os.Getenv("UKPB_SOAK") == "1"

// size picks the size of a test, which UKPB_SOAK=1 makes long.
func size(short, long int) int {
	if soaking {
		return long
	}
	return short
}

func racing() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// alone runs the body of a top-level test in a process of its own, where
// SQLite's memory is counted. On Linux the process is capped at 2 GB, unless
// the race detector needs more.
func alone(t *testing.T, body func(*testing.T)) {
	t.Helper()
	if os.Getenv("UKPB_ALONE") == t.Name() {
		if !hosttest.CountMemory() {
			t.Fatal("SQLite has started too early to count its memory")
		}
		body(t)
		return
	}
	words := []string{os.Args[0], "-test.v", "-test.run=^" + t.Name() + "$"}
	if runtime.GOOS == "linux" && !racing() {
		words = append([]string{"sh", "-c", `ulimit -d 1953125 && exec "$@"`, "sh"}, words...)
	}
	child := exec.CommandContext(t.Context(), words[0], words[1:]...)
	child.Env = append(os.Environ(), "UKPB_ALONE="+t.Name())
	output, err := child.CombinedOutput()
	t.Logf("%s", output)
	if err != nil {
		t.Fatal(err)
	}
}
