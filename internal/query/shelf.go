package query

import "github.com/ukpb/ukpb/internal/budget"

// A shelf keeps the problems that the option where has chosen from one source,
// by the text of their options. A join of orders to products comes back to each
// product in no order, and finds its table and its solver here without parsing.
type shelf struct {
	problems map[string]*shelved
	// queue holds the keys, oldest first. It decides what is dropped, since the
	// order of a map would let two runs of a query return different optima.
	queue      []string
	size, room int64
	// last is the one in use, whose solver may have grown since it was weighed.
	last    *shelved
	account budget.Account
}

type shelved struct {
	// problem is nil for options that have been seen, but not kept.
	problem       *Problem
	keySize, size int64
}

const (
	// The problems that are not in use may hold a quarter of memory_limit.
	shelfShare = 4
	// problemOverhead is about what the structs of a problem, its table and its
	// solver take.
	problemOverhead = 4 << 10
	// maxShelved keeps the shelf small in a join whose options never repeat.
	maxShelved = 1 << 17
)

// find returns the problem with these options, or nil.
func (s *shelf) find(options []byte) *Problem {
	s.weighLast()
	if s.last = s.problems[string(options)]; s.last == nil {
		return nil
	}
	return s.last.problem
}

// add offers the problem that find did not have. A bound often differs on every
// row of a join, so one with limits is kept only when its options come again.
func (s *shelf) add(options []byte, p *Problem) {
	if s.problems == nil {
		s.problems = map[string]*shelved{}
	}
	s.room = p.memory() / shelfShare
	if s.last == nil {
		key := string(options)
		s.last = &shelved{keySize: int64(len(key))}
		if s.problems[key], s.queue = s.last, append(s.queue, key); p.limits != nil {
			return
		}
	}
	s.last.problem = p
}

// weighLast accounts for the problem last in use, and drops the oldest until
// the rest fit.
func (s *shelf) weighLast() {
	if s.last == nil {
		return
	}
	grown := s.last.weigh() - s.last.size
	s.size, s.last.size = s.size+grown, s.last.size+grown
	room := s.room
	if grown > 0 && s.account.Draw(grown) != nil {
		room = 0
	}
	for s.size > room || len(s.queue) > maxShelved {
		s.size -= s.problems[s.queue[0]].size
		delete(s.problems, s.queue[0])
		s.queue[0], s.queue = "", s.queue[1:]
	}
}

func (e *shelved) weigh() int64 {
	// The options are held as a key, and once parsed take several times that.
	const entryOverhead, parsedPerByte = 128, 16
	p, size := e.problem, entryOverhead+e.keySize
	if p == nil {
		return size
	}
	size += problemOverhead + parsedPerByte*e.keySize + p.table.Size()
	if p.limits != nil {
		size += p.limits.Size()
	}
	size += 16*int64(len(p.rules.Requires)+len(p.rules.Excludes)) + 64*int64(len(p.rules.MinOrders)+len(p.rules.Steps)+len(p.rules.Fees))
	if p.solver != nil {
		size += p.solver.Memory()
	}
	return size
}
