//go:build cgo

package hosttest

/*
long long sqlite3_memory_used(void);
long long sqlite3_hard_heap_limit64(long long);
long long sqlite3_soft_heap_limit64(long long);
*/
import "C"

import (
	"context"
	"testing"

	"github.com/ukpb/ukpb/vtab/mattn"
)

const haveCgo = true

func opening(tb testing.TB) context.Context { return tb.Context() }

func secondDriver(tb testing.TB) Host {
	tb.Helper()
	if err := mattn.Register(); err != nil {
		tb.Fatal(err)
	}
	return Host{Name: "mattn", Driver: "sqlite3", Heap: mattnHeap}
}

var mattnHeap = Heap{
	Used: func() int64 { return int64(C.sqlite3_memory_used()) },
	Limit: func(bytes int64) {
		C.sqlite3_hard_heap_limit64(C.longlong(bytes))
		C.sqlite3_soft_heap_limit64(0)
	},
}
