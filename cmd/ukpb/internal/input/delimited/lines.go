package delimited

import (
	"bufio"
	"bytes"
	"cmp"
	"io"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/budget"
)

// lines steps through a text, and gives encoding/csv no more of it than one row.
type lines struct {
	*grid.Grid
	gauge   stream.Gauge
	scanner *bufio.Scanner
	// searched is how much of an unfinished line is known to have no end.
	searched int

	// last is the current line, and count its number.
	last  []byte
	count int
	// begun is set below the comments at the top.
	begun bool
	// offered is the line that encoding/csv is reading, and unread the rest of it.
	offered, unread []byte
}

func newLines(from io.Reader, g *grid.Grid) *lines {
	l := &lines{Grid: g, gauge: stream.Gauge{From: from}}
	l.scanner = bufio.NewScanner(&l.gauge)
	l.scanner.Buffer(nil, 2*stream.MaxPiece)
	l.scanner.Split(l.split)
	return l
}

// split is [bufio.ScanLines] for a text in which a lone CR ends a line too.
func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := l.searched
	for end < len(data) && data[end] != '\n' && data[end] != '\r' {
		end++
	}
	if l.searched = end; len(data) == 0 || !atEOF && end+1 >= len(data) {
		return 0, nil, nil
	}
	if l.searched, advance = 0, min(end+1, len(data)); advance < len(data) && data[end] == '\r' && data[advance] == '\n' {
		advance++
	}
	return advance, data[:end], nil
}

func (l *lines) Read(p []byte) (n int, err error) {
	if len(l.unread) == 0 && !l.next() {
		return 0, cmp.Or(l.scanner.Err(), io.EOF)
	} else if len(l.unread) == 0 {
		err = l.offer()
	}
	n = copy(p, l.unread)
	l.unread = l.unread[n:]
	return n, err
}

// isTooWide counts the delimiters outside the quotes of a long line.
func (l *lines) isTooWide() bool {
	if len(l.last) < grid.MaxColumns || l.Collapsed {
		return false
	}
	delimiters, outside := 0, true
	for stretch := range bytes.SplitSeq(l.last, []byte(`"`)) {
		if outside {
			delimiters += bytes.Count(stretch, []byte{l.Delimiter})
		}
		outside = !outside
	}
	return delimiters >= grid.MaxColumns
}

// offer has encoding/csv read the current line next.
func (l *lines) offer() error {
	const bytesPerCell = 128 // which it takes before we can count the cells
	l.offered = append(append(l.offered[:0], l.last...), '\n')
	if l.unread = l.offered; len(l.last) <= grid.MaxColumns {
		return nil
	}
	return new(budget.Account).Draw(bytesPerCell*int64(bytes.Count(l.last, []byte{l.Delimiter})) + 4*int64(len(l.last)))
}

func (l *lines) next() bool {
	if !l.scanner.Scan() || l.scanner.Err() != nil {
		return false
	}
	l.last, l.count = bytes.TrimSuffix(l.scanner.Bytes(), []byte("\x1a")), l.count+1 // the end-of-file mark of DOS
	if l.Collapsed {
		l.last = bytes.TrimSpace(bytes.ReplaceAll(l.last, []byte("\t"), []byte(" ")))
	}
	if !l.begun && l.isComment(l.last) {
		l.last = nil
	}
	l.begun = l.begun || len(l.last) > 0
	return true
}

// isComment is false of "#N/A" and "#8 screw", and of a header such as "# weight,profit".
func (l *lines) isComment(line []byte) bool {
	return string(line) == "#" || bytes.HasPrefix(line, []byte("# ")) && (l.Collapsed || bytes.IndexByte(line, l.Delimiter) < 0)
}
