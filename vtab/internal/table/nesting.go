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

// nesting holds the sources that each connection is in the middle of reading.
// SQLite cannot see a circle of views that passes through one of our calls.
type nesting struct {
	mutex sync.Mutex
	open  map[Host][]string
}

var reads = nesting{open: map[Host][]string{}}

func (n *nesting) enter(host Host, name string) error {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	names := n.open[host]
	if slices.Contains(names, name) {
		return errCircular
	}
	if len(names) == maxNesting {
		return errTooDeep
	}
	n.open[host] = append(names, name)
	return nil
}

func (n *nesting) leave(host Host) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if names := n.open[host]; len(names) > 1 {
		n.open[host] = names[:len(names)-1]
	} else {
		delete(n.open, host)
	}
}
