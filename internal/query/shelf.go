package query

import "github.com/ukpb/ukpb/internal/budget"

// A shelf keeps the problems that the option where has chosen from one source,
// by the text of their options. A join of orders to products comes back to each
// product in no order, and finds its table and its solver here without parsing.
type shelf struct {
	// problems has nil for options that have been seen, but not kept.
	problems map[string]*Problem
	// queue holds the keys, oldest first. It decides what is dropped, since the
	// order of a map would let two runs of a query return different optima.
	queue   []string
	size    int64
	account budget.Account
}

const (
	// The problems that are not in use may hold a quarter of memory_limit.
	shelfShare = 4
	// maxShelved keeps the shelf small in a join whose options never repeat.
	maxShelved = 1 << 17
	// These are about what an entry takes, the structs of a problem with its table and its
	// solver, and a byte of options once parsed.
	entrySize, problemSize, parsedSize = 128, 4 << 10, 16
)

// swap takes back a problem with its options, and returns the one that has the next, or nil.
func (s *shelf) swap(p *Problem, options, next []byte) *Problem {
	before, room := s.size, p.memory()/shelfShare
	if p.shelved > 0 || s.admit(p, string(options)) {
		// Its solver may have grown while it was in use.
		size := problemSize + parsedSize*int64(len(options)) + p.table.Size + p.limits.Size() + 16*int64(len(p.rules.Requires)+len(p.rules.Excludes))
		if p.solver != nil {
			size += p.solver.Memory()
		}
		s.size, p.shelved = s.size+size-p.shelved, size
	}
	if s.size > before && s.account.Draw(s.size-before) != nil {
		room = 0
	}
	for s.size > room || len(s.queue) > maxShelved {
		key := s.queue[0]
		if s.size -= entrySize + int64(len(key)); s.problems[key] != nil {
			s.size -= s.problems[key].shelved
		}
		delete(s.problems, key)
		s.queue[0], s.queue = "", s.queue[1:]
	}
	return s.problems[string(next)]
}

// admit reports whether it keeps a new problem. A bound often differs on every
// row of a join, so one with limits is kept only when its options come again.
func (s *shelf) admit(p *Problem, key string) bool {
	if s.problems == nil {
		s.problems = map[string]*Problem{}
	}
	if _, seen := s.problems[key]; !seen {
		if s.queue, s.size = append(s.queue, key), s.size+entrySize+int64(len(key)); p.options.Limits != nil {
			p = nil
		}
	}
	s.problems[key] = p
	return p != nil
}
