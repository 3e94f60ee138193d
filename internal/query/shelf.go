package query

import "github.com/ukpb/ukpb/internal/budget"

// A shelf keeps the problems that the option where has chosen from one source,
// by the text of their options. A join of orders to products comes back to each
// product in no order, and finds its table and its solver here without parsing.
type shelf struct {
	problems map[string]*shelved
	// queue holds the keys, oldest first. It decides what is dropped, since the
	// order of a map would let two runs of a query return different optima.
	queue []string
	size  int64
	// last is the one in use, whose solver may have grown since it was weighed.
	last    *shelved
	account budget.Account
}

type shelved struct {
	problem *Problem
	size    int64
}

const (
	// The problems that are not in use may hold a quarter of memory_limit.
	shelfShare = 4
	// problemOverhead is about what the structs of a problem, its table and its
	// solver take.
	problemOverhead = 4 << 10
	// maxShelved keeps the shelf small in a join whose options never repeat.
	maxShelved = 1 << 16
)

// find returns the problem with these options, or nil.
func (s *shelf) find(options []byte) *Problem {
	s.tidy()
	if s.last = s.problems[string(options)]; s.last == nil {
		return nil
	}
	return s.last.problem
}

func (s *shelf) add(options []byte, p *Problem) {
	if s.problems == nil {
		s.problems = map[string]*shelved{}
	}
	key := string(options)
	s.last = &shelved{problem: p}
	s.problems[key], s.queue = s.last, append(s.queue, key)
}

// tidy weighs the problem last in use, and drops the oldest until the rest fit.
func (s *shelf) tidy() {
	if s.last == nil {
		return
	}
	p := s.last.problem
	size := problemOverhead + p.table.Size()
	if p.solver != nil {
		size += p.solver.Memory()
	}
	grown := size - s.last.size
	s.size, s.last.size = s.size+grown, size
	room := p.memory() / shelfShare
	if grown > 0 && s.account.Draw(grown) != nil {
		room = 0
	}
	for s.size > room || len(s.queue) > maxShelved {
		s.size -= s.problems[s.queue[0]].size
		delete(s.problems, s.queue[0])
		s.queue = s.queue[1:]
	}
}
