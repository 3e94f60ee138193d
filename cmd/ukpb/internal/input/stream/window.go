package stream

import (
	"errors"
	"fmt"
	"io"

	"github.com/ukpb/ukpb/internal/budget"
)

// MaxPiece limits what must be held at once: a row, a word, a string or a tag.
const MaxPiece = 64 << 20

// ErrLongPiece is the error for one that is longer.
var ErrLongPiece = fmt.Errorf("a row or cell is longer than the limit of %d MiB", MaxPiece>>20)

// A Window is the part of a stream that is in hand. Its reader cuts off the
// start of Data as it goes, and calls More when a piece runs past the end.
type Window struct {
	Data []byte
	// Ended is set once Data holds all that is left.
	Ended bool

	from    io.Reader
	buffer  []byte
	account budget.Account
}

// NewWindow returns a window with no data yet.
func NewWindow(from io.Reader) *Window { return &Window{from: from} }

// More lengthens Data, to twice its size at least, so that a reader which starts
// a long piece over takes linear time. Slices of the old Data become invalid.
func (w *Window) More() (err error) {
	if len(w.Data) >= MaxPiece {
		return ErrLongPiece
	}
	if size := min(max(chunkSize, 2*len(w.Data)), MaxPiece); size > len(w.buffer) {
		if w.buffer, err = budget.Make[byte](&w.account, size); err != nil {
			return err
		}
	}
	kept := copy(w.buffer, w.Data)
	n, err := readFull(w.from, w.buffer[kept:])
	if w.Data, w.Ended = w.buffer[:kept+n], errors.Is(err, io.EOF); w.Ended {
		return nil
	}
	return err
}
