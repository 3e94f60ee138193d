package hosttest

import (
	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"
)

// A Heap is the memory of one driver's SQLite, over all its connections.
type Heap struct {
	// Used is sqlite3_memory_used.
	Used func() int64
	// Limit is sqlite3_hard_heap_limit64. Zero lifts the limit. It is nil for ncruces.
	Limit func(bytes int64)
}

// CountMemory makes modernc's [Heap] work, at some cost in speed. It must come
// before any other use of that SQLite, and reports whether it did.
func CountMemory() bool {
	tls := libc.NewTLS()
	defer tls.Close()
	on := libc.NewVaList(int32(1))
	defer libc.Xfree(tls, on)
	return lib.Xsqlite3_config(tls, lib.SQLITE_CONFIG_MEMSTATUS, on) == lib.SQLITE_OK
}

var moderncHeap = Heap{
	Used: func() int64 {
		tls := libc.NewTLS()
		defer tls.Close()
		return lib.Xsqlite3_memory_used(tls)
	},
	Limit: func(bytes int64) {
		tls := libc.NewTLS()
		defer tls.Close()
		lib.Xsqlite3_hard_heap_limit64(tls, bytes)
		lib.Xsqlite3_soft_heap_limit64(tls, 0)
	},
}
