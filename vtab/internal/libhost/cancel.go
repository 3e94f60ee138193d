package libhost

import (
	"context"
	"sync"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"
)

// contexts maps a sqlite3 handle to the *context.Context of its driver.
var contexts sync.Map

// Watch says where the driver of a sqlite3 handle keeps the context of each
// step. Without it, only sqlite3_interrupt stops a call.
func Watch(db uintptr, ctx *context.Context) { contexts.Store(db, ctx) }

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
