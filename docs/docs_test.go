// Package docs_test runs the SQL in the README and the manual on every host.
//
// Each page starts on a fresh database that holds schema.sql, and its sql
// blocks run in order. A text block directly after one is the output of its
// last statement. A block fenced as "sql norun" is left alone.
package docs_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

var sqlBlock = regexp.MustCompile("(?ms)^ *```sql\n(.*?)^ *```$(\\s*```text\n(.*?)^ *```$)?")

func TestPages(t *testing.T) {
	manual, _ := filepath.Glob("*.md")
	top, _ := filepath.Glob("../*.md")
	schema, shown := read(t, "../schema.sql"), 0
	for _, page := range append(top, manual...) {
		blocks := sqlBlock.FindAllStringSubmatch(read(t, page), -1)
		if len(blocks) == 0 {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
				session := host.Open(t, ":memory:")
				session.Must(t, schema)
				for _, block := range blocks {
					if script, hasOutput := block[1], block[2] != ""; hasOutput {
						session.Expect(t, script, block[3])
					} else {
						session.Must(t, script)
					}
				}
			})
		})
		shown += len(blocks)
	}
	if shown == 0 {
		t.Error("no page has a block of SQL")
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
