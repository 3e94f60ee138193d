package table_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/vtab/internal/table"
)

func TestGuardTurnsPanicIntoError(t *testing.T) {
	err := table.Guard(func() error { panic("a fault") })
	if err == nil || !strings.Contains(err.Error(), "a fault") {
		t.Errorf("got %v", err)
	}
}

func TestCode(t *testing.T) {
	wrapped := func(code int) error { return fmt.Errorf("reading: %w", &table.Error{Code: code}) }
	for _, c := range []struct {
		name string
		err  error
		want int
	}{
		{"bad input", errors.New("bad input"), 1},
		{"SQLITE_INTERRUPT", table.ErrInterrupted, 9},
		{"SQLITE_IOERR_READ", wrapped(266), 266},
		{"SQLITE_SCHEMA", wrapped(17), 1},
		{"SQLITE_LOCKED_SHAREDCACHE", wrapped(262), 6},
	} {
		if got := table.Code(c.err); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestCheckVersion(t *testing.T) {
	if err := table.CheckVersion(3_031_000); err != nil {
		t.Error(err)
	}
	const want = "ukpb needs SQLite 3.31.0 or later, and this is 3.30.1"
	if err := table.CheckVersion(3_030_001); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
