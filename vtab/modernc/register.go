// Package modernc adds ukpb's SQL functions to the driver modernc.org/sqlite.
// It needs no cgo.
package modernc

import (
	"context"
	"reflect"
	"sync"

	"modernc.org/sqlite"

	"github.com/ukpb/ukpb/vtab/internal/libhost"
)

// Register gives ukpb's functions to every connection that the driver "sqlite"
// opens from now on. Call it before opening any. Calling it again is harmless.
//
// It starts SQLite, so [sqlite.RegisterPageCache] must come first if it is used.
func Register() error { return register() }

var register = sync.OnceValue(func() error {
	sqlite.RegisterConnectionHook(findContext)
	return libhost.Register()
})

// findContext is the driver's hook for a new connection.
//
// The driver turns a cancelled context into sqlite3_interrupt only until a
// query's first row, so a later call in a join would run to its end. It does
// keep the context of every step, but in a private field. We read that field
// if it has the name and type we expect, and otherwise do without.
func findContext(conn sqlite.ExecQuerierContext, _ string) error {
	fields := reflect.Indirect(reflect.ValueOf(conn))
	if fields.Kind() != reflect.Struct || !fields.CanAddr() {
		return nil
	}
	db, ctx := fields.FieldByName("db"), fields.FieldByName("waitCtx")
	if db.Kind() == reflect.Uintptr && ctx.IsValid() && ctx.Type() == reflect.TypeFor[context.Context]() {
		libhost.Watch(uintptr(db.Uint()), (*context.Context)(ctx.Addr().UnsafePointer()))
	}
	return nil
}
