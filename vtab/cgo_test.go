//go:build cgo

package vtab_test

import (
	"errors"

	sqlite3 "github.com/mattn/go-sqlite3"
)

const haveCgo = true

func secondDriverCode(err error) int {
	inner, _ := errors.AsType[sqlite3.Error](err)
	return int(inner.Code)
}

func authorizeSecondDriver(raw any, judge func(action int, name string) int) error {
	raw.(*sqlite3.SQLiteConn).RegisterAuthorizer(func(action int, name, _, _ string) int { return judge(action, name) })
	return nil
}

// mattn reports a cancellation only as the context's error.
func secondDriverCancelled(error) bool { return false }
