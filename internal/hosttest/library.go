package hosttest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

var findShells = sync.OnceValues(func() ([]Host, error) {
	if !haveCgo {
		return nil, errors.New("the library cannot be built without cgo")
	}
	paths := filepath.SplitList(os.Getenv("UKPB_SQLITE3"))
	if len(paths) == 0 {
		paths = []string{"sqlite3"}
	}
	var hosts []Host
	for _, path := range paths {
		const ask = "SELECT sqlite_version() WHERE NOT sqlite_compileoption_used('OMIT_LOAD_EXTENSION')"
		version, err := exec.Command(path, "-batch", "-init", os.DevNull, ":memory:", ask).Output()
		if err != nil {
			return nil, fmt.Errorf("the shell does not run: %w", err)
		}
		if len(version) == 0 {
			return nil, fmt.Errorf("%s cannot load extensions", path)
		}
		hosts = append(hosts, Host{Name: "shell-" + strings.TrimSpace(string(version)), Shell: path})
	}
	return hosts, nil
})

// libraryFolder is made and removed by Main.
var libraryFolder string

// Library returns the path of the loadable library: UKPB_LIBRARY, or else one
// built on first use.
func Library(tb testing.TB) string {
	tb.Helper()
	if path := os.Getenv("UKPB_LIBRARY"); path != "" {
		return path
	}
	if !haveCgo {
		tb.Skip("the library cannot be built without cgo")
	}
	path, err := buildLibrary()
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

var buildLibrary = sync.OnceValues(func() (string, error) {
	if libraryFolder == "" {
		return "", errors.New("TestMain must call hosttest.Main")
	}
	name := "ukpb.so"
	if runtime.GOOS == "windows" {
		name = "ukpb.dll"
	}
	path := filepath.Join(libraryFolder, name)
	build := exec.Command("go", "build", "-buildmode=c-shared", "-buildvcs=false", "-o", path, "github.com/ukpb/ukpb/cmd/ukpb-ext")
	build.Dir = startFolder
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the library: %w\n%s", err, output)
	}
	return filepath.ToSlash(path), nil
})

// startFolder is inside the module, wherever a test goes later.
var startFolder, _ = os.Getwd()
