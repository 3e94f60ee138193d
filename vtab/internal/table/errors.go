package table

import (
	"errors"
	"fmt"
)

// The result codes of SQLite that this package tells apart.
const (
	codeError             = 1
	codeLocked            = 6
	codeNoMemory          = 7
	codeInterrupt         = 9
	codeSchema            = 17
	codeConstraint        = 19
	codeNotAuthorized     = 23
	codeLockedSharedCache = codeLocked | 1<<8
)

// An Error is a failure that SQLite reported.
type Error struct {
	// Code is the extended result code.
	Code    int
	Message string
}

func (e *Error) Error() string { return e.Message }

var (
	// ErrInterrupted ends a call whose statement was cancelled.
	ErrInterrupted = &Error{Code: codeInterrupt, Message: "interrupted"}
	// ErrNoMemory means that SQLite could not allocate.
	ErrNoMemory = &Error{Code: codeNoMemory, Message: "out of memory"}
)

// Code returns the result code with which to report err. A failure to read the
// source keeps its code, so that callers can tell a busy database from bad input.
func Code(err error) int {
	inner, ok := errors.AsType[*Error](err)
	// On two codes SQLite or a driver runs the statement again from its start,
	// which would repeat the rows that it has already returned.
	switch {
	case !ok, inner.Code == codeSchema:
		return codeError
	case inner.Code == codeLockedSharedCache:
		return codeLocked
	default:
		return inner.Code
	}
}

// Guard runs work and turns a panic into an error. Every entry from SQLite goes
// through it, since a panic would skip SQLite's cleanup and end the process.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("ukpb: internal error: %v", cause)
		}
	}()
	return work()
}
