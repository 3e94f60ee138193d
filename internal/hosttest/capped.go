package hosttest

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

// A Cap is a limit on a process's memory, in ulimit's terms.
type Cap struct {
	// Flag is "-v" for the address space, or "-d" for the data.
	Flag  string
	Bytes int64
}

// Command returns a program that runs under the cap. Only Linux enforces one,
// so elsewhere the test is skipped.
func (c Cap) Command(tb testing.TB, words ...string) *exec.Cmd {
	tb.Helper()
	if runtime.GOOS != "linux" || words[0] == os.Args[0] && Racing() {
		tb.Skip("a cap needs Linux, and leaves no room for the race detector")
	}
	if testing.Short() {
		tb.Skip("filling a cap takes seconds")
	}
	script := fmt.Sprintf(`ulimit %s %d && exec "$@"`, c.Flag, c.Bytes>>10)
	command := exec.CommandContext(tb.Context(), "sh", append([]string{"-c", script, "sh"}, words...)...)
	// Each thread takes address space, so let no test depend on the cores.
	command.Env = append(os.Environ(), "GOMAXPROCS=2")
	return command
}

// Racing reports whether the race detector is on.
func Racing() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
