package modernc

import (
	"context"
	"reflect"
	"sync"

	"modernc.org/libc"
	"modernc.org/sqlite"
	lib "modernc.org/sqlite/lib"
)

// The driver turns a cancelled context into sqlite3_interrupt only until a
// query's first row, so a later call in a join would run to its end. It does
// keep the context of every step, but in a private field. We read that field
// if it has the name and type we expect, and otherwise do without.

// contexts maps a sqlite3 handle to the *context.Context of its driver.Conn.
var contexts sync.Map

// findContext is the driver's hook for a new connection.
func findContext(conn sqlite.ExecQuerierContext, _ string) error {
	fields := reflect.Indirect(reflect.ValueOf(conn))
	if fields.Kind() != reflect.Struct || !fields.CanAddr() {
		return nil
	}
	db, ctx := fields.FieldByName("db"), fields.FieldByName("waitCtx")
	if db.Kind() == reflect.Uintptr && ctx.IsValid() && ctx.Type() == reflect.TypeFor[context.Context]() {
		contexts.Store(uintptr(db.Uint()), (*context.Context)(ctx.Addr().UnsafePointer()))
	}
	return nil
}

// forgetContext runs when the connection closes.
func forgetContext(_ *libc.TLS, db uintptr) { contexts.Delete(db) }

// context returns the context of the step under way. The driver sets it on
// this same goroutine.
func (c connection) context() context.Context {
	if field, ok := contexts.Load(c.db); ok {
		if ctx := *field.(*context.Context); ctx != nil {
			return ctx
		}
	}
	return context.Background()
}

func (c connection) Interrupted() bool {
	return lib.Xsqlite3_is_interrupted(c.tls, c.db) != 0 || c.context().Err() != nil
}

// interruptOnCancel lets the context stop SQLite itself, which may work on a
// view for long between two rows. No interrupt comes after stop has returned.
func (c connection) interruptOnCancel() (stop func()) {
	done := make(chan struct{})
	prevent := context.AfterFunc(c.context(), func() {
		defer close(done)
		tls := libc.NewTLS()
		defer tls.Close()
		lib.Xsqlite3_interrupt(tls, c.db)
	})
	return func() {
		if !prevent() {
			<-done
		}
	}
}
