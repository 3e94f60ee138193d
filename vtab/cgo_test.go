//go:build cgo

package vtab_test

import (
	"errors"

	sqlite3 "github.com/mattn/go-sqlite3"
)

const haveCgo = true

func mattnCode(err error) int {
	inner, _ := errors.AsType[sqlite3.Error](err)
	return int(inner.Code)
}
