package model

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Counts is a list of numbers that are not negative, and nearly always small.
type Counts struct {
	// Capped holds each number, or the largest int64 if that is less.
	Capped []int64
	large  map[int]wide.Int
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
