package cutting

import (
	"context"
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

func TestAFamilyIsProvenAtBothSizes(t *testing.T) {
	var out strings.Builder
	err := Run(t.Context(), strings.Fields("-run ^uniform -sample 2 -scaled"), &out, io.Discard)
	if err != nil || !strings.Contains(out.String(), "| uniform | 2 | 2 | 0 |") || !strings.Contains(out.String(), " s | 2, ") {
		t.Errorf("%v\n%s", err, &out)
	}
}

func TestAFolderIsHeldToItsOptima(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"bins.txt": "3 10 6 6 4", "bars.txt": "2 10\r\n6 3\r\n4 2\r\n", "right": "bins 2 2\nbars 3 3\n", "wrong": "bars 2 2\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	if err := Run(t.Context(), []string{"-dir", dir, "-optima", filepath.Join(dir, "right")}, &out, io.Discard); err != nil || !strings.Contains(out.String(), "| 2 | 2 | 0 |") {
		t.Errorf("%v\n%s", err, &out)
	}
	if err := Run(t.Context(), []string{"-dir", dir, "-optima", filepath.Join(dir, "wrong")}, &out, io.Discard); err == nil || !strings.Contains(err.Error(), "contradicts") {
		t.Errorf("a bound above the optimum gave %v", err)
	}
}
