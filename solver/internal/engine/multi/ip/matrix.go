package ip

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Matrix is the columns of a [Program] or of a [Source].
type Matrix interface {
	Len() int
	// Column returns one that may last only until the next call.
	Column(j int) *Column
}

// Each visits the columns, and counts a product for each of their numbers as work.
func Each(m *meter.Meter, matrix Matrix, visit func(j int, column *Column)) (err error) {
	for j, n := 0, matrix.Len(); j < n && err == nil; j++ {
		column := matrix.Column(j)
		visit(j, column)
		err = m.Spend(Work(column.High) * (1 + len(column.Entries)))
	}
	return err
}

// A Shape tells how many numbers a matrix has, and the length in bits of the longest.
type Shape struct {
	Entries, ProfitBits, CountBits int
	Lines                          []Line // one for each row
}

// A Line is the shape of a row.
type Line struct {
	Entries, Bits int
	Signed        bool // whether an entry is negative
}

// Survey returns the shape of a matrix of so many rows.
func Survey(m *meter.Meter, matrix Matrix, rows int) (s Shape, err error) {
	s.Lines = make([]Line, rows)
	err = Each(m, matrix, func(_ int, column *Column) {
		s.Entries += len(column.Entries)
		s.ProfitBits, s.CountBits = max(s.ProfitBits, column.Profit.BitLen()), max(s.CountBits, column.High.BitLen())
		for _, e := range column.Entries {
			l := &s.Lines[e.Row]
			*l = Line{l.Entries + 1, max(l.Bits, e.Value.BitLen()), l.Signed || e.Value.Sign() < 0}
		}
	})
	return s, err
}

// A Source reads a model at one capacity as a matrix, whose profits are gains. It takes a
// few words for each item, where a program takes dozens. It sets no High.
type Source struct {
	Model *model.Model
	// Limits has one for each row. The capacity is the first.
	Limits []model.Limit

	// Item j is in the full rows, and in those of terms[starts[j]:starts[j+1]].
	full   []int
	starts []int32
	terms  []term
	column Column
}

type term struct{ row, place int32 }

// NewSource indexes a model. That counts towards no memory limit.
func NewSource(m *meter.Meter, md *model.Model, capacity wide.Int) (s *Source, err error) {
	s = &Source{Model: md, Limits: md.Rows(capacity)}
	n, terms := md.Items.Len(), 0
	for i := range md.Limits {
		if terms += len(md.Limits[i].Items); len(md.Limits[i].Items) == 0 {
			s.full = append(s.full, i+1)
		}
	}
	if max(n, terms) > math.MaxInt32 {
		return nil, meter.ErrMemory
	} else if err := meter.Afford[int32](m, n+2*terms); err != nil {
		return nil, err
	}
	s.starts, s.terms = make([]int32, n+2), make([]term, terms)
	for i := range s.Limits {
		for _, j := range s.Limits[i].Items {
			s.starts[j+2]++
		}
	}
	for j := range n {
		s.starts[j+2] += s.starts[j+1]
	}
	for i := 0; i < len(s.Limits) && err == nil; i++ {
		for place, j := range s.Limits[i].Items {
			s.terms[s.starts[j+1]] = term{int32(i), int32(place)}
			s.starts[j+1]++
		}
		err = m.Spend(2 * len(s.Limits[i].Items))
	}
	return s, err
}

// Len returns the number of items.
func (s *Source) Len() int { return s.Model.Items.Len() }

// Column returns that of an item.
func (s *Source) Column(j int) *Column {
	c, item := &s.column, s.Model.Items.At(j)
	*c = Column{Profit: s.Model.Gain(item.Profit), Entries: c.Entries[:0]}
	c.Put(0, item.Weight)
	for _, i := range s.full {
		_, use := s.Limits[i].Term(j)
		c.Put(i, use)
	}
	for _, t := range s.terms[s.starts[j]:s.starts[j+1]] {
		_, use := s.Limits[t.row].Term(int(t.place))
		c.Put(int(t.row), use)
	}
	return c
}
