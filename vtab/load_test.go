package vtab_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/query"
)

func TestVersion(t *testing.T) {
	runCases(t, []sqlCase{{name: "text", script: "SELECT ukpb_version(), typeof(ukpb_version())", want: query.Version + "|text"}})
}

// shellOutput runs a shell on a database in memory, with commands as arguments.
func shellOutput(t *testing.T, shell string, commands ...string) (string, error) {
	arguments := append([]string{"-batch", "-init", os.DevNull, ":memory:"}, commands...)
	output, err := exec.CommandContext(t.Context(), shell, arguments...).CombinedOutput()
	return strings.TrimSpace(string(output)), err
}

func TestLoadingAgain(t *testing.T) {
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		library := "'" + hosttest.Library(t) + "'"
		const best = "SELECT objective FROM ukpb_summary('items', 10);"
		got, err := shellOutput(t, host.Shell,
			".load "+library, items, best,
			".load "+library, best,
			"SELECT count FROM ukpb_solve('items', 10) WHERE load_extension("+library+") IS NULL;",
			".open :memory:", ".load "+library, items, best)
		if err != nil || strings.Join(strings.Fields(got), " ") != "14 14 2 14" {
			t.Errorf("got %q, error %v", got, err)
		}
	})
}

func TestRenamedLibraryLoads(t *testing.T) {
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		library, err := os.ReadFile(hosttest.Library(t))
		renamed := filepath.Join(t.TempDir(), "knapsack-2"+filepath.Ext(hosttest.Library(t)))
		if err := errors.Join(err, os.WriteFile(renamed, library, 0o700)); err != nil {
			t.Fatal(err)
		}
		if got, err := shellOutput(t, host.Shell, ".load '"+renamed+"'", "SELECT ukpb_version();"); err != nil || got != query.Version {
			t.Errorf("got %q, error %v", got, err)
		}
	})
}

func TestImportedText(t *testing.T) {
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		path := filepath.Join(t.TempDir(), "items.csv")
		if err := os.WriteFile(path, []byte("\ufeffName,Weight, Profit\nbolt,0.025,19.99\n,,\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		got, err := shellOutput(t, host.Shell, ".load '"+hosttest.Library(t)+"'", ".import --csv '"+path+"' t", "SELECT * FROM ukpb_solve('t', 0.1);")
		if want := "1|bolt|0.025|19.99|4|0.1|79.96"; err != nil || got != want {
			t.Errorf("got %q, error %v; want %q", got, err, want)
		}
	})
}

func TestOldSQLiteIsRefused(t *testing.T) {
	old := os.Getenv("UKPB_OLD_SQLITE3")
	if old == "" {
		t.Skip("UKPB_OLD_SQLITE3 names no shell older than 3.31")
	}
	got, err := shellOutput(t, old, ".load '"+hosttest.Library(t)+"'", "SELECT ukpb_version();")
	if err == nil || !strings.Contains(got, "ukpb needs SQLite 3.31.0 or later, and this is 3.") {
		t.Errorf("got %q, error %v", got, err)
	}
}

func TestCtrlC(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C here")
	}
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		library := hosttest.Library(t)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		// Only an interactive shell carries on after Ctrl-C.
		shell := exec.CommandContext(ctx, host.Shell, "-interactive", "-list", "-init", os.DevNull, ":memory:")
		shell.Env = append(os.Environ(), "SQLITE_HISTORY="+filepath.Join(t.TempDir(), "history"))
		input, output := startTalking(t, shell)
		await := func(want string) {
			t.Helper()
			for output.Scan() {
				if strings.Contains(output.Text(), want) {
					return
				}
			}
			t.Fatalf("the shell ended without printing %q", want)
		}

		fmt.Fprintf(input, ".load '%s'\n%s\n", library, strings.Join(strings.Fields(endlessSources), " "))
		for _, c := range endless {
			// Ctrl-C is lost if it comes before the statement, so that leaves a sign.
			sign := filepath.Join(t.TempDir(), "begun")
			fmt.Fprintf(input, "SELECT writefile('%s', '') UNION ALL SELECT count(*) FROM (%s);\n", sign, c.statement)
			for err := os.ErrNotExist; err != nil && ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
				_, err = os.Stat(sign)
			}
			if err := shell.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
			await("interrupted")
			fmt.Fprintln(input, "SELECT 'best ' || objective FROM ukpb_summary('items', 10);")
			await("best 14")
		}
	})
}

// startTalking starts a command, and returns its input and all its output.
func startTalking(t *testing.T, command *exec.Cmd) (io.Writer, *bufio.Scanner) {
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	command.Stderr = command.Stdout
	if err := errors.Join(inputErr, outputErr, command.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() }) // its context has ended it
	return input, bufio.NewScanner(output)
}
