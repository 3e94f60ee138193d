package containers

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The suite starts its own binary again for each solve, which here is the test's.
func TestMain(m *testing.M) {
	if !slices.Contains(os.Args, "-worker") {
		os.Exit(m.Run())
	}
	if Run(context.Background(), os.Args[3:], os.Stdout, os.Stderr) != nil {
		os.Exit(1)
	}
}

func TestFamiliesAreProven(t *testing.T) {
	var out strings.Builder
	err := Run(t.Context(), []string{"-run", "^(machines|timber|teams|vans|payments) ", "-sample", "2"}, &out, io.Discard)
	if err != nil || strings.Count(out.String(), "| 2 of 2 |") != 5 {
		t.Errorf("%v\n%s", err, &out)
	}
}

func TestAFolderIsHeldToItsOptima(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "packing-conflicts")
	for optimum, isRight := range map[string]bool{"2": true, "1": false} {
		err := errors.Join(os.MkdirAll(dir, 0o700),
			os.WriteFile(filepath.Join(dir, "two.txt"), []byte("2 10\n1 3 2\n2 4\n"), 0o600),
			os.WriteFile(filepath.Join(dir, "OPTIMA.tsv"), []byte("file\tvalue\ntwo.txt\t"+optimum+"\n"), 0o600))
		if err != nil {
			t.Fatal(err)
		}
		if err := Run(t.Context(), []string{"-dir", dir}, io.Discard, io.Discard); (err == nil) != isRight {
			t.Errorf("an optimum of %s gave %v", optimum, err)
		}
	}
}
