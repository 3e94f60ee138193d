package solver

import (
	"math/big"
	"time"
)

// An Item is a type of which several copies may be taken. Weight must not be
// negative. When the goal is [Cover], Profit holds the cost.
type Item struct {
	Weight, Profit int64
}

// A BigItem is an [Item] whose numbers may pass 64 bits. Neither may be nil.
type BigItem struct {
	Weight, Profit *big.Int
}

// Stock limits how many copies of one type are taken. Nil means no limit.
type Stock struct {
	Min, Max *big.Int
}

// A Goal is the direction of a problem.
type Goal int

const (
	// Pack seeks the most profit with weight at most the capacity.
	Pack Goal = iota
	// Cover seeks the least cost with weight at least the capacity.
	Cover
)

// A Method selects the algorithm.
type Method int

const (
	// Auto is the fast method, and handles every option.
	Auto Method = iota
	// Paper is Yang's N1/N2 algorithm with its errata corrected. It needs a
	// table of R³ cells for numbers up to R, and handles only a plain [Pack].
	Paper
)

// DefaultMemoryLimit is the memory a solve may use when [Options] sets none.
const DefaultMemoryLimit = 1 << 30

// Options vary the problem and limit the work spent on it. The zero value
// asks for the plain unbounded knapsack.
type Options struct {
	Goal Goal
	// Exact requires the total weight to equal the capacity.
	Exact bool
	// Fewest chooses, among the optima, one with the fewest pieces.
	Fewest bool
	// Stock is empty, or holds the limits of each item, in the items' order.
	Stock []Stock

	Method Method
	// TimeLimit bounds each call. Zero means no limit.
	TimeLimit time.Duration
	// MemoryLimit bounds the solver's tables, in bytes. Zero means
	// [DefaultMemoryLimit].
	MemoryLimit int64
	// Watch, if set, is called every few milliseconds of a long call, on the
	// caller's goroutine. An error from it ends the call with that error.
	Watch func(Progress) error
}

// Progress is the state of an unfinished solve.
type Progress struct {
	// Best is the profit (or cost) of the best solution so far, nil before
	// the first.
	Best *big.Int
	// Bound is a value that no solution can beat, nil before one is known.
	Bound *big.Int
}

// A Solution says how many copies of each type to take.
type Solution struct {
	// Picks holds the types with a positive count, in the items' order.
	Picks []Pick
	// Weight and Profit are the totals. For [Cover], Profit is the cost.
	Weight, Profit *big.Int
	// Method names the step that settled the problem. It is meant for people,
	// and the names may change.
	Method string
}

// A Pick is one chosen type.
type Pick struct {
	// Item is the index of the type.
	Item  int
	Count *big.Int
}

// A Class places a type in the paper's split.
type Class uint8

const (
	// TooHeavy types do not fit the capacity even once.
	TooHeavy Class = iota
	// N1 types have the best profit (or least cost) per weight among those
	// that fit.
	N1
	// N2 types are the rest.
	N2
)

// String returns "too heavy", "N1" or "N2".
func (c Class) String() string {
	switch c {
	case N1:
		return "N1"
	case N2:
		return "N2"
	default:
		return "too heavy"
	}
}
