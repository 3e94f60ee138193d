package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console(\n.*?)\n```$")
	shellWord    = regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`)
)

// In a console block, cat makes the file that it shows, and ukpb must print what
// stands below it. The files in docs are there from the start.
func TestTheManualsCommands(t *testing.T) {
	root, ran := filepath.Join("..", "..", "..", ".."), 0
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(root, "docs"))); err != nil {
		t.Fatal(err)
	}
	readme, _ := filepath.Abs(filepath.Join(root, "README.md"))
	t.Chdir(folder)
	pages, _ := filepath.Glob("*.md")
	for _, page := range append(pages, readme) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
			for _, step := range strings.Split(block[1], "\n$ ")[1:] {
				line, shown, _ := strings.Cut(step+"\n", "\n")
				var words []string
				for _, word := range shellWord.FindAllStringSubmatch(line, -1) {
					words = append(words, strings.Join(word[1:], ""))
				}
				if words[0] == "cat" {
					err = os.WriteFile(words[1], []byte(shown), 0o600)
				} else if got := run(t, "", words[1:]...); got.stderr+got.stdout != shown {
					t.Errorf("%s: %s printed\n%s%s\nwant\n%s", page, line, got.stderr, got.stdout, shown)
				}
				if ran++; err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	if ran == 0 {
		t.Error("no page has a console block")
	}
}

func TestTheManualsPictures(t *testing.T) {
	t.Chdir(filepath.Join("..", "..", "..", "..", "docs"))
	for picture, command := range map[string]string{
		"cutting.svg": "cut order.csv --stock 6000 --kerf 3 --format svg",
		"trucks.svg":  "pack pallets.csv --bins 24000 --weight kg --at-most m3=67 --format svg",
	} {
		shown, err := os.ReadFile(picture)
		if got := run(t, "", strings.Fields(command)...); err != nil || got.stdout != strings.ReplaceAll(string(shown), "\r\n", "\n") {
			t.Errorf("docs/%s is not what ukpb %s draws: %v %s", picture, command, err, got.stderr)
		}
	}
}
