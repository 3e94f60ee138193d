// Package libhost is the host for modernc.org/sqlite/lib, which is SQLite
// translated to Go. It imports no driver, since several are built on that library.
package libhost

import (
	"fmt"
	"sync"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// Register installs the functions on every connection that opens from now on.
func Register() error { return register() }

var register = sync.OnceValue(func() error {
	tls := libc.NewTLS()
	defer tls.Close()
	if code := lib.Xsqlite3_auto_extension(tls, functionPointer(install)); code != lib.SQLITE_OK {
		return fmt.Errorf("ukpb: cannot register with SQLite: %s", libc.GoString(lib.Xsqlite3_errstr(tls, code)))
	}
	return nil
})

// install defines the functions on a new connection.
func install(tls *libc.TLS, db, _, _ uintptr) int32 {
	code := withCString(tls, table.VersionFunction, func(name uintptr) int32 {
		return lib.Xsqlite3_create_function_v2(tls, db, name, 0, lib.SQLITE_UTF8|lib.SQLITE_INNOCUOUS,
			db, functionPointer(version), 0, 0, functionPointer(forgetContext))
	})
	if code != lib.SQLITE_OK {
		return code
	}
	code = withCString(tls, table.ReadFunction, func(name uintptr) int32 {
		return lib.Xsqlite3_create_function_v2(tls, db, name, -1, lib.SQLITE_UTF8|lib.SQLITE_DIRECTONLY,
			0, 0, functionPointer(readRow), functionPointer(readEnd), 0)
	})
	for i, f := range query.Functions {
		if code != lib.SQLITE_OK {
			break
		}
		code = withCString(tls, f.Name, func(name uintptr) int32 {
			return lib.Xsqlite3_create_module_v2(tls, db, name, addressOf(&module), uintptr(i), 0)
		})
	}
	return code
}

func version(tls *libc.TLS, context uintptr, _ int32, _ uintptr) {
	text := cell.OfString(query.Version)
	setResult(tls, context, &text)
}
