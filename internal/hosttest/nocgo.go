//go:build !cgo

package hosttest

import (
	"context"
	"testing"

	"github.com/ncruces/go-sqlite3"
	_ "github.com/ncruces/go-sqlite3/driver" // "sqlite3"
	"github.com/ncruces/go-sqlite3/ext/rtree"

	"github.com/ukpb/ukpb/vtab/ncruces"
)

const haveCgo = false

// The other hosts have this module built in, and the tests use it as a source.
func init() { sqlite3.AutoExtension(rtree.Register) }

// opening returns the context in which to connect. It lifts ncruces's cap of
// 256 MB, which would come before ukpb's own limits.
func opening(tb testing.TB) context.Context { return sqlite3.WithMaxMemory(tb.Context(), 1<<30) }

// secondDriver is ncruces. Each of its connections has a SQLite of its own, so
// there is no heap over them all to count or to limit.
func secondDriver(tb testing.TB) Host {
	tb.Helper()
	if err := ncruces.Register(); err != nil {
		tb.Fatal(err)
	}
	return Host{Name: "ncruces", Driver: "sqlite3", Heap: Heap{Used: func() int64 { return 0 }}}
}
