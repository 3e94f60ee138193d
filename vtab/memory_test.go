package vtab_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

const shortOfMemory = "the process is short of memory under ulimit"

// A glutton is a table, and a capacity at which its solve takes what memory it can.
type glutton struct{ table, script, capacity string }

var gluttons = func() (list []glutton) {
	for _, bits := range []uint{56, 200} {
		for _, maxCount := range []string{"1", "NULL"} {
			table := fmt.Sprintf("bits_%d_most_%s", bits, maxCount)
			script, capacity := subsetSum(table, bits, maxCount)
			list = append(list, glutton{table, script, capacity})
		}
	}
	return list
}()

// solve returns a statement that gives 1 unless it fails. Some methods go on
// without memory, so there is a time limit too.
func (g glutton) solve(memoryLimit int) string {
	return fmt.Sprintf(`SELECT status IN ('limit', 'optimal') FROM ukpb_summary('%s', %s, '{"time_limit":%d,"memory_limit":%d}');`,
		g.table, g.capacity, trial.Size(1, 60), memoryLimit)
}

func allGluttons() (script string) {
	for _, g := range gluttons {
		script += g.script
	}
	return script
}

// paperTable returns a statement that gives r million, from tables of 12·r³ bytes.
func paperTable(r int) string {
	return fmt.Sprintf(`SELECT total_profit FROM ukpb_solve('[{"weight":%d,"profit":%[1]d},{"weight":2,"profit":1}]', %[1]d000000, '{"method":"paper"}');`, r)
}

// endlessNames makes a view without end, with 10 KB in each name.
var endlessNames = "CREATE VIEW endless AS " + counting(1<<31-1) +
	"SELECT zeroblob(10000) AS name, n AS weight, n AS profit FROM counting;"

// Each program must get through every statement, and still answer the last.
func TestProgramsLiveUnderAnAddressCap(t *testing.T) {
	database := saved(t, items+allGluttons()+endlessNames)
	statements := []string{paperTable(400), "SELECT * FROM ukpb_solve('endless', 1);"}
	for _, g := range gluttons[:trial.Size(1, len(gluttons))] {
		statements = append(statements, g.solve(1<<30))
	}
	statements = append(statements, "SELECT objective FROM ukpb_summary('items', 10);")
	want := regexp.MustCompile(fmt.Sprintf(`^(.*%s -v.*\n){2}(1\n){%d}14\n$`, shortOfMemory, len(statements)-3))

	limit := hosttest.Cap{Flag: "-v", Bytes: 2 << 30}
	check := func(t *testing.T, input string, words ...string) {
		t.Helper()
		program := limit.Command(t, words...)
		program.Stdin = strings.NewReader(input)
		if output, err := program.CombinedOutput(); !want.Match(output) {
			t.Errorf("%v\n%.2000s", err, output)
		}
	}
	script := strings.Join(statements, "\n") + "\n"
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		check(t, ".load '"+hosttest.Library(t)+"'\n"+script, host.Shell, "-batch", "-init", os.DevNull, database)
	})
	eachPython(t, func(t *testing.T, python string) {
		check(t, script, python, "testdata/lines.py", hosttest.Library(t), database)
	})
	t.Run("command", func(t *testing.T) {
		command := filepath.Join(t.TempDir(), "ukpb")
		if output, err := exec.Command("go", "build", "-buildvcs=false", "-o", command, "../cmd/ukpb").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		// The command stops at an error, so each statement gets a run of its own.
		const each = `while read -r sql; do "$0" sql --db "$1" --format csv "$sql" 2>&1 | tail -n 1; done`
		check(t, script, "sh", "-c", each, command, database)
	})
}

// With a malloc arena for each of the runtime's threads, half as much would fit.
func TestAddressCapLeavesRoomToSolve(t *testing.T) {
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		shell := hosttest.Cap{Flag: "-v", Bytes: 2 << 30}.Command(t, host.Shell, "-batch", "-init", os.DevNull, ":memory:",
			".load '"+hosttest.Library(t)+"'", paperTable(270))
		if output, err := shell.CombinedOutput(); string(output) != "270000000\n" {
			t.Errorf("%v\n%.2000s", err, output)
		}
	})
}

func TestSolvesAtOnceShareTheProcess(t *testing.T) {
	capped(t, hosttest.Cap{Flag: "-d", Bytes: int64(trial.Size(512, 2048)) << 20}, func(t *testing.T) {
		const gcPercent = 50
		debug.SetGCPercent(gcPercent)
		database := saved(t, allGluttons())
		for _, host := range hosttest.Drivers(t) {
			var group sync.WaitGroup
			pool := host.Pool(t, database)
			for i := range 4 {
				group.Go(func() {
					if got, err := hosttest.Query(t.Context(), pool, gluttons[i%trial.Size(2, 4)].solve(1<<30)); err != nil || got.String() != "1" {
						t.Errorf("%s: got %v, %v", host.Name, got, err)
					}
				})
			}
			group.Wait()
			// What they held must be back, with the connections still open. Names ask for
			// it in small blocks, which fit however the solves have broken up the heap.
			names := "CREATE VIEW named AS " + counting(trial.Size(10000, 60000)) + "SELECT zeroblob(10000) AS name, n AS weight, 1 AS profit FROM counting;"
			expect(t, host.Open(t, ":memory:"), names+"SELECT count FROM ukpb_solve('named', 7)", "7")
		}
		if debug.SetGCPercent(gcPercent) != gcPercent || debug.SetMemoryLimit(-1) < 1<<62 {
			t.Error("the collector's settings have changed")
		}
	})
}

func TestEndlessNames(t *testing.T) {
	// Names stop at 1 GiB by default, so 4 GiB must hold them and the collector's room.
	want := map[bool]string{false: shortOfMemory + " -d", true: "limit of 1073741824 bytes"}[trial.Soaking]
	capped(t, hosttest.Cap{Flag: "-d", Bytes: int64(trial.Size(512, 4096)) << 20}, func(t *testing.T) {
		runCases(t, []sqlCase{{name: "names", script: endlessNames + "SELECT * FROM ukpb_solve('endless', 1)", wantError: want}})
	})
}

// peak returns the most that a shell had resident while it ran the script.
func peak(t *testing.T, shell, database, script string) int {
	t.Helper()
	run := hosttest.Cap{Flag: "-d", Bytes: 8 << 30}.Command(t, shell, "-batch", "-bail", "-init", os.DevNull, database)
	run.Stdin = strings.NewReader(".load '" + hosttest.Library(t) + "'\n" + script + "\n.shell grep VmHWM /proc/$PPID/status\n")
	output, _ := run.CombinedOutput()
	found := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(output)
	if found == nil {
		t.Fatalf("%s", output)
	}
	kilobytes, _ := strconv.Atoi(string(found[1]))
	return kilobytes << 10
}

func TestResidentMemoryStaysNearTheLimit(t *testing.T) {
	shell, database := hosttest.Shells(t)[0].Shell, saved(t, allGluttons())
	limit := trial.Size(32, 256) << 20
	runtime := peak(t, shell, database, gluttons[2].solve(1<<20))
	for _, g := range gluttons {
		// The second solve must not stack its tables on those of the first.
		ratio := float64(peak(t, shell, database, g.solve(limit)+g.solve(limit))-runtime) / float64(limit)
		if t.Logf("%s: %.2f times memory_limit", g.table, ratio); ratio > 1.25 {
			t.Fail()
		}
	}
}
