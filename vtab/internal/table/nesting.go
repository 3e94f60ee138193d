package table

import (
	"errors"
	"fmt"
	"slices"
	"sync"
)

// maxNesting bounds a chain of views that each call a function on the next,
// long before it could exhaust the host's stack.
const maxNesting = 16

var (
	errCircular = errors.New("the view reaches this same call again; give the call a source that does not depend on it")
	errTooDeep  = fmt.Errorf("calls are nested more than %d deep in views", maxNesting)
)

// reading maps each [Host] to the sources that it is in the middle of reading.
// SQLite cannot see a circle of views that passes through one of our calls.
var reading sync.Map

// enter notes that a source is being read, until leave is called.
func enter(host Host, name string) (leave func(), err error) {
	entry, nested := reading.Load(host)
	outer, _ := entry.([]string)
	if slices.Contains(outer, name) {
		return nil, errCircular
	}
	if len(outer) == maxNesting {
		return nil, errTooDeep
	}
	reading.Store(host, append(outer, name))
	if nested {
		return func() { reading.Store(host, outer) }, nil
	}
	return func() { reading.Delete(host) }, nil
}
