// Package formula computes the formulas that a program wrote into a workbook
// without their values.
//
// Each cell is computed once, and sums and lookups over a range share their
// work, so the time grows with the size of the sheet and not with its square.
// Operators, rounding, sums, ranks and lookups are done here, by a spreadsheet's
// rule of 15 digits. Any other function goes to excelize, one call at a time.
// What neither can do, or not in linear time, is [Unknown].
package formula

import (
	"cmp"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
)

const (
	// maxDepth is how many cells may wait for one another on the stack.
	maxDepth = 100
	// A workbook may visit freeWork cells of ranges, and workPerCell more for
	// each formula. That lets 5,000 rows each search all the others.
	freeWork, workPerCell = 30_000_000, 256
	// libraryWork is what a call of the library counts for.
	libraryWork = 32
	// entrySize is about what an entry takes in one of the maps.
	entrySize = 160
)

// A Book is where an [Engine] finds what formulas refer to.
type Book interface {
	// Load fills in the cells of a sheet, and reports whether there is one.
	Load(name string, into *Sheet) (bool, error)
	// Span returns the names of the sheets from one to another.
	Span(first, last string) []string
	// Definition returns the formula that a name stands for on a sheet, or "".
	Definition(name, sheet string) string
}

// An Engine computes the formulas of one workbook.
type Engine struct {
	book   Book
	sheets map[string]*Sheet
	// waiting holds the cells that are being computed. To meet one is a cycle.
	waiting map[place]bool
	depth   int
	// deep is a cell that lay past maxDepth. Until it is computed, no result is kept.
	deep place

	// tallies holds those of blocks, and recent those of the latest ranges.
	tallies, recent map[area]tally
	lines           map[lineName]*line
	results         map[string]Value
	library         library

	work    int
	account budget.Account
	err     error
}

type place struct {
	sheet *Sheet
	Address
}

// New returns an engine, which loads sheets as they are needed.
func New(book Book) *Engine {
	return &Engine{
		book: book, sheets: map[string]*Sheet{}, waiting: map[place]bool{}, work: freeWork,
		tallies: map[area]tally{}, recent: map[area]tally{}, lines: map[lineName]*line{}, results: map[string]Value{},
	}
}

// Compute returns the value of a cell.
func (e *Engine) Compute(sheet string, at Address) (Value, error) {
	v, start := unknown, place{e.sheet(sheet), at}
	// A long chain of cells is computed from its far end, a stretch at a time.
	for todo := []place{start}; len(todo) > 0 && start.sheet != nil && e.err == nil; {
		next := todo[len(todo)-1]
		delete(e.waiting, next)
		if v = e.cell(next); e.deep.sheet == nil {
			todo = todo[:len(todo)-1]
		} else {
			e.waiting[next], todo, e.deep = true, append(todo, e.deep), place{}
		}
	}
	return v, e.err
}

func (e *Engine) cell(at place) Value {
	v, formula, known := at.sheet.value(at.Address)
	if known || e.waiting[at] || !e.isSound() {
		return v
	}
	if e.depth == maxDepth {
		e.deep = at
		return unknown
	}
	e.waiting[at], e.depth, e.work = true, e.depth+1, e.work+workPerCell
	p := parser{Engine: e, here: at, offset: Address{at.Row - formula.origin.Row, at.Column - formula.origin.Column}}
	v = p.single(p.formula(expand(at.sheet.texts.At(formula.text), formula.origin.Row))).orZero()
	delete(e.waiting, at)
	if e.depth--; e.isSound() {
		e.err = at.sheet.Set(at.Address, v)
	}
	return v
}

// isSound reports whether nothing has cut the work short, so that its results
// may be kept.
func (e *Engine) isSound() bool { return e.deep.sheet == nil && e.err == nil }

// keep draws the memory for a result, and reports whether it may be kept.
func (e *Engine) keep(bytes int) bool {
	e.err = cmp.Or(e.err, e.account.Draw(int64(bytes)))
	return e.isSound()
}

// afford charges for a visit to a range of cells, unless that is too much.
func (e *Engine) afford(rows, columns int) bool {
	if rows > e.work/columns {
		return false
	}
	e.work -= rows * columns
	return true
}

// sheet returns nil if the workbook has no such sheet.
func (e *Engine) sheet(name string) *Sheet {
	key := strings.ToLower(name)
	if s, ok := e.sheets[key]; ok {
		return s
	}
	s := &Sheet{name: name}
	found, err := e.book.Load(name, s)
	if e.err = cmp.Or(e.err, err); !found {
		return nil
	}
	e.sheets[key] = s
	return s
}
