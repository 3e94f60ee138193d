// Package source turns rows of cells into the solver's items.
package source

import (
	"errors"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Mapping names the source column to use for each role. An empty name means
// the usual one.
type Mapping struct {
	Weight, Profit, Cost, ID, Name, MinCount, MaxCount string
}

// A Key says what the number passed with each row to [Builder.Add] means.
type Key uint8

const (
	// Position ignores the number. Without an id column, a row's id is its
	// 1-based position.
	Position Key = iota
	// Rowid makes the number the row's id, where there is no id column.
	Rowid
	// Line is like Position, but errors cite the number as a file's line.
	Line
)

// A Builder collects a source: first Header, then Add for each row.
type Builder struct{}

// Header finds the columns among the source's, and returns the indexes of
// those that Add must be given, each once, in the order it expects them.
func (b *Builder) Header(columns []string, key Key) (wanted []int, err error) {
	return nil, errors.ErrUnsupported
}

// HasID reports whether Header found an id column, so that a rowid is of no use.
func (b *Builder) HasID() bool { return false }

// IsNumeric reports whether the i-th wanted column is read as a number.
func (b *Builder) IsNumeric(i int) bool { return false }

// Add takes the wanted cells of the next row. It keeps neither row nor its bytes.
func (b *Builder) Add(row []cell.Value, key int64) error { return errors.ErrUnsupported }

// ReadJSON is Header and Add for a JSON array of objects.
func (b *Builder) ReadJSON(text []byte) error { return errors.ErrUnsupported }
