package model

import (
	"maps"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Counts is a list of counts, which are nearly always small.
type Counts struct {
	// Capped holds each number, or the largest int64 if that is less.
	Capped []int64
	large  map[int]wide.Int
}

// Len returns the length of the list.
func (l *Counts) Len() int { return len(l.Capped) }

// Copy makes the list equal to another, in its own memory.
func (l *Counts) Copy(from *Counts) {
	l.Capped, l.large = append(l.Capped[:0], from.Capped...), maps.Clone(from.large)
}

// At returns number i.
func (l *Counts) At(i int) wide.Int {
	if l.Capped[i] == math.MaxInt64 {
		return l.large[i]
	}
	return wide.Of(l.Capped[i])
}

// Set replaces number i.
func (l *Counts) Set(i int, x wide.Int) {
	if l.Capped[i] = x.Int64(); l.Capped[i] < math.MaxInt64 {
		return
	}
	if l.large == nil {
		l.large = map[int]wide.Int{}
	}
	l.large[i] = x
}

// Append adds a number.
func (l *Counts) Append(x wide.Int) {
	l.Capped = append(l.Capped, 0)
	l.Set(len(l.Capped)-1, x)
}
