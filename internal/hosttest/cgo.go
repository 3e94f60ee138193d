//go:build cgo

package hosttest

import (
	"testing"

	"github.com/ukpb/ukpb/vtab/mattn"
)

const haveCgo = true

func cgoDrivers(tb testing.TB) []Host {
	tb.Helper()
	if err := mattn.Register(); err != nil {
		tb.Fatal(err)
	}
	return []Host{{Name: "mattn", Driver: "sqlite3"}}
}
