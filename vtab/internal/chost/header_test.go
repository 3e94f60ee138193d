//go:build cgo

package chost_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The real headers come with mattn/go-sqlite3.
const realHeaders = `#include "sqlite3-binding.h"` + "\n" + `#include "sqlite3ext.h"` + "\n"

func run(t *testing.T, words ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", words, err, &complaints)
	}
	return strings.TrimSpace(string(output))
}

// runC builds and runs a program, and returns what it prints.
func runC(t *testing.T, includes, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "probe.c")
	program := "#include <stddef.h>\n#include <stdio.h>\n" + includes + "int main(void) {\n" + body + "}\n"
	if err := os.WriteFile(path, []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	driver := run(t, "go", "list", "-f", "{{.Dir}}", "github.com/mattn/go-sqlite3")
	run(t, append(strings.Fields(run(t, "go", "env", "CC")), "-I.", "-I"+driver, "-o", path+".exe", path)...)
	return run(t, path+".exe")
}

func TestCallsMatchSQLite(t *testing.T) {
	mismatches := runC(t, realHeaders+`#include "sqlite_calls.h"`+"\n", `
		#define CHECK(slot, result, name, parameters) \
			if (offsetof(sqlite3_api_routines, name) != slot * sizeof(void (*)(void))) puts("slot of " #name); \
			if (!_Generic(((sqlite3_api_routines *)0)->name, result(*) parameters: 1, default: 0)) puts("type of " #name);
		UKPB_CALLS(CHECK)
		UKPB_NEWER_CALLS(CHECK)
	`)
	if mismatches != "" {
		t.Errorf("these differ from sqlite3ext.h:\n%s", mismatches)
	}
}

var (
	constantPattern = regexp.MustCompile(`#define (SQLITE_\w+) `)
	structPattern   = regexp.MustCompile(`(?s)\n(struct \w+) \{(.*?)\n\};`)
	fieldPattern    = regexp.MustCompile(`(?m)^  (\w[^(\n]*?)(\w+);|^  (int \(\*)(\w+)(\).*);`)
)

// A program that prints every constant, offset and size in our header, and
// checks each field's type, must print the same with SQLite's.
func TestTypesMatchSQLite(t *testing.T) {
	header, err := os.ReadFile("sqlite_types.h")
	if err != nil {
		t.Fatal(err)
	}
	var body strings.Builder
	show := func(format string, parts ...any) {
		fmt.Fprintf(&body, "printf(\"%%s = %%lld\\n\", %q, (long long)(%[1]s));\n", fmt.Sprintf(format, parts...))
	}
	for _, constant := range constantPattern.FindAllStringSubmatch(string(header), -1) {
		show("(size_t)%s", constant[1])
	}
	for _, found := range structPattern.FindAllStringSubmatch(string(header), -1) {
		name := found[1]
		if name != "struct sqlite3_module" { // which later versions make longer
			show("sizeof(%s)", name)
		}
		for _, field := range fieldPattern.FindAllStringSubmatch(found[2], -1) {
			show("offsetof(%s, %s)", name, field[2]+field[4])
			show("_Generic(((%s *)0)->%s, %s: 1)", name, field[2]+field[4], field[1]+field[3]+field[5])
		}
	}
	ours, theirs := runC(t, `#include "sqlite_types.h"`+"\n", body.String()), runC(t, realHeaders, body.String())
	if ours != theirs || !strings.Contains(ours, "colUsed") || !strings.Contains(ours, "xRowid") {
		t.Errorf("our header gives:\n%s\n\nSQLite's gives:\n%s", ours, theirs)
	}
}
