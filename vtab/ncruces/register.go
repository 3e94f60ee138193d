// Package ncruces adds ukpb's SQL functions to github.com/ncruces/go-sqlite3.
// It needs no cgo.
//
// It does not register that module's driver with database/sql, because the name
// "sqlite3" may be taken. Import github.com/ncruces/go-sqlite3/driver for that.
package ncruces

import (
	"errors"
	"sync"

	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// Register gives ukpb's functions to every connection that opens from now on,
// through database/sql or not. Call it before opening any. Calling it again is
// harmless. It cannot fail, and returns an error to be like the other adapters.
func Register() error {
	register()
	return nil
}

var register = sync.OnceFunc(func() { sqlite3.AutoExtension(install) })

// install defines the functions on a new connection.
func install(db *sqlite3.Conn) error {
	err := errors.Join(
		db.CreateFunction(table.VersionFunction, 0, sqlite3.INNOCUOUS, version),
		db.CreateWindowFunction(table.ReadFunction, -1, sqlite3.DIRECTONLY, newReader),
	)
	for _, f := range query.Functions {
		// Without a constructor for CREATE, a table exists under the module's name and no other.
		err = errors.Join(err, sqlite3.CreateModule(db, f.Name, nil, connect(f))) //nolint:staticcheck // its successor needs Go 1.27
	}
	return err
}

func version(ctx sqlite3.Context, _ ...sqlite3.Value) { ctx.ResultText(query.Version) }
