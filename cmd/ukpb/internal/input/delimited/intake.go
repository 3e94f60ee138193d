package delimited

import (
	"bytes"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

const endOfFile = '\x1a' // as DOS marks it

// An intake gives encoding/csv a text whose lines all end in LF, and stops a row
// that is past a limit before the library has allocated its cells.
type intake struct {
	*grid.Grid
	gauge   stream.Gauge
	err     error
	afterCR bool
	// held is the text from the start of the current row.
	held bytes.Buffer
	// Up to scanned, that row has so many delimiters outside its quotes.
	scanned, delimiters int
	quoted              bool
}

func (in *intake) Read(p []byte) (n int, _ error) {
	// The library asks for more only when all that it has is one unfinished row.
	for _, c := range in.held.Bytes()[in.scanned:] {
		if in.quoted = in.quoted != (c == '"'); c == in.Delimiter && !in.quoted {
			in.delimiters++
		}
	}
	if in.scanned = in.held.Len(); in.delimiters >= grid.MaxColumns {
		in.err = grid.ErrTooWide
	}
	if in.err != nil {
		return 0, in.err
	}
	n, in.err = in.gauge.Read(p)
	if !in.Collapsed && !in.afterCR && bytes.IndexByte(p[:n], '\r') < 0 && bytes.IndexByte(p[:n], endOfFile) < 0 {
		return in.held.Write(p[:n])
	}
	kept := p[:0]
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			kept = append(kept, '\n')
		case c == '\t' && in.Collapsed:
			kept = append(kept, ' ')
		case c != endOfFile && (c != '\n' || !in.afterCR):
			kept = append(kept, c)
		}
		in.afterCR = c == '\r'
	}
	return in.held.Write(kept)
}

// take ends the current row after some bytes, and returns them.
func (in *intake) take(size int) []byte {
	in.gauge.Piece, in.scanned, in.delimiters, in.quoted = 0, 0, 0, false
	return in.held.Next(size)
}
