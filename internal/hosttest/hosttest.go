// Package hosttest runs SQL on each real host of ukpb, for tests: the Go
// drivers, and the sqlite3 shell with the library loaded.
//
// The shell is sqlite3 on the PATH, or else each of those that UKPB_SQLITE3
// lists, separated as in PATH. Without one its tests are skipped, or fail if
// UKPB_REQUIRE_SHELL=1 and cgo is on. A shell may be a script that starts an
// emulator, with UKPB_LIBRARY the path of a library built for it.
package hosttest

import (
	"fmt"
	"os"
	"sync"
	"testing"
)

// A Host is one way to reach ukpb through SQL.
type Host struct {
	// Name is "modernc", "mattn", "ncruces", or "shell-" and the shell's version.
	Name string
	// Driver is the name for sql.Open. It is empty for a shell.
	Driver string
	// Shell is the path of the sqlite3 program. It is empty for a driver.
	Shell string
	// Heap is set for a driver.
	Heap Heap
}

// Main must be called by the TestMain of a package that uses a shell. It runs
// the tests, and removes the library that they built.
func Main(m *testing.M) {
	var err error
	if libraryFolder, err = os.MkdirTemp("", "ukpb-library"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(libraryFolder)
	m.Run()
}

// Each runs test as a subtest for every host.
func Each(t *testing.T, test func(*testing.T, Host)) {
	t.Helper()
	EachDriver(t, test)
	EachShell(t, test)
}

// EachDriver runs test as a subtest for every Go driver.
func EachDriver(t *testing.T, test func(*testing.T, Host)) {
	t.Helper()
	each(t, Drivers(t), test)
}

// EachShell runs test as a subtest for every shell.
func EachShell(t *testing.T, test func(*testing.T, Host)) {
	t.Helper()
	hosts, err := findShells()
	if err != nil {
		t.Run("shell", func(t *testing.T) { skipShell(t, err) })
	}
	each(t, hosts, test)
}

// Shells returns the shells, and skips the test or benchmark if there is none.
func Shells(tb testing.TB) []Host {
	tb.Helper()
	hosts, err := findShells()
	if err != nil {
		skipShell(tb, err)
	}
	return hosts
}

func each(t *testing.T, hosts []Host, test func(*testing.T, Host)) {
	t.Helper()
	for _, host := range hosts {
		t.Run(host.Name, func(t *testing.T) { test(t, host) })
	}
}

var announceSkip sync.Once

func skipShell(tb testing.TB, why error) {
	tb.Helper()
	if haveCgo && os.Getenv("UKPB_REQUIRE_SHELL") == "1" {
		tb.Fatalf("UKPB_REQUIRE_SHELL=1, but %v", why)
	}
	announceSkip.Do(func() { fmt.Printf("SKIPPING the tests in the sqlite3 shell: %v\n", why) })
	tb.Skip(why)
}

// Open connects to the database at path, which may be ":memory:", until the
// test ends.
func (h Host) Open(tb testing.TB, path string) *Session {
	tb.Helper()
	if h.Driver != "" {
		return &Session{query: h.openDriver(tb, path)}
	}
	return &Session{query: h.openShell(tb, path)}
}

// Run is [Session.Run] on a fresh database in memory.
func (h Host) Run(tb testing.TB, script string) (Result, error) {
	tb.Helper()
	return h.Open(tb, ":memory:").Run(script)
}
