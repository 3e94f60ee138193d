package ncruces

import (
	"errors"
	"strings"

	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A failure is an error from which the driver takes a message and a result code.
type failure struct{ error }

func (f failure) Unwrap() error { return sqlite3.ExtendedErrorCode(table.Code(f.error)) }

// guard runs the work of a call from SQLite.
func guard(work func() error) error {
	if err := table.Guard(work); err != nil {
		return failure{err}
	}
	return nil
}

// fromDriver returns the driver's error as SQLite gave it, without the words
// that the driver puts first.
func fromDriver(err error) error {
	var code sqlite3.ExtendedErrorCode
	if !errors.As(err, &code) {
		return err
	}
	message := strings.TrimPrefix(err.Error(), code.Error()+": ")
	return &table.Error{Code: int(code), Message: strings.TrimPrefix(message, "sqlite3: ")}
}
