package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

// Each recipe ends with its output, in a comment.
func TestRecipes(t *testing.T) {
	recipes, _ := filepath.Glob("recipes/*.sql")
	if len(recipes) == 0 {
		t.Fatal("no recipes")
	}
	for _, recipe := range recipes {
		text, err := os.ReadFile(recipe)
		if err != nil {
			t.Fatal(err)
		}
		_, output, _ := strings.Cut(string(text), "-- Output:")
		t.Run(filepath.Base(recipe), func(t *testing.T) {
			hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
				host.Open(t, ":memory:").Expect(t, string(text), strings.ReplaceAll(output, "\n-- ", "\n"))
			})
		})
	}
}

func TestShellScript(t *testing.T) {
	const want = `
		name            count          total_profit
		olive oil drum  1              641
		copper coil     2881844380402  3141210374638180
		wine barrel     1              858`
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		t.Setenv("PATH", filepath.Dir(host.Shell)+string(filepath.ListSeparator)+os.Getenv("PATH"))
		output, err := exec.CommandContext(t.Context(), "shell/solve.sh", hosttest.Library(t)).CombinedOutput()
		if err != nil || !hosttest.SameTable(string(output), want) {
			t.Errorf("got error %v and\n%s\nwant%s", err, output, want)
		}
	})
}
