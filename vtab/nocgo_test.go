//go:build !cgo

package vtab_test

import (
	"errors"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/driver"
)

const haveCgo = false

func secondDriverCode(err error) int {
	var code sqlite3.ErrorCode
	errors.As(err, &code)
	return int(code)
}

func authorizeSecondDriver(raw any, judge func(action int, name string) int) error {
	return raw.(driver.Conn).Raw().SetAuthorizer(func(action sqlite3.AuthorizerActionCode, name, _, _, _ string) sqlite3.AuthorizerReturnCode {
		return sqlite3.AuthorizerReturnCode(judge(int(action), name))
	})
}

// ncruces reports a cancelled statement of any kind with SQLite's own code.
func secondDriverCancelled(err error) bool { return errors.Is(err, sqlite3.INTERRUPT) }
