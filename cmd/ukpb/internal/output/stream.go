package output

import (
	"bufio"
	"io"
)

// A Stream writes rows as CSV or JSON a table at a time, for a result that may
// have no end. JSON that is not closed stays invalid, and so cannot pass for whole.
type Stream struct {
	out     *bufio.Writer
	asJSON  bool
	started bool
}

// NewStream returns a stream of CSV, or of one JSON array.
func NewStream(w io.Writer, asJSON bool) *Stream {
	return &Stream{out: bufio.NewWriter(w), asJSON: asJSON}
}

// Write writes more rows. All tables must have the same columns.
func (s *Stream) Write(t *Table) error {
	if !s.asJSON {
		defer func() { s.started = true }()
		return writeCSV(s.out, t, !s.started)
	}
	s.writeElements(t)
	return s.out.Flush()
}

// Close ends the rows.
func (s *Stream) Close() error {
	if s.asJSON {
		s.endArray()
		_ = s.out.WriteByte('\n')
	}
	return s.out.Flush()
}

// writeElements begins or continues an array of objects, one to a line.
func (s *Stream) writeElements(t *Table) {
	for row := range t.Len() {
		separator := "[\n  "
		if s.started {
			separator = ",\n  "
		}
		_, _ = s.out.WriteString(separator)
		t.writeObject(s.out, row, nil)
		s.started = true
	}
}

func (s *Stream) endArray() {
	end := "[]"
	if s.started {
		end = "\n]"
	}
	_, _ = s.out.WriteString(end)
}
