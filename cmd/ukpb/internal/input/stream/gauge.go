package stream

import (
	"fmt"
	"io"

	"github.com/ukpb/ukpb/internal/budget"
)

// MaxPiece limits what a parser must hold at once: a row, a string or a number.
const MaxPiece = 64 << 20

// ErrLongPiece is the error for one that is longer.
var ErrLongPiece = fmt.Errorf("a row or cell is longer than the limit of %d MiB", MaxPiece>>20)

// A Gauge stands between a file and a library's parser, which knows nothing of
// our limits or of the budget.
type Gauge struct {
	From io.Reader
	// Piece counts the bytes read since the caller last set it to 0.
	Piece   int
	account budget.Account
}

func (g *Gauge) Read(p []byte) (int, error) {
	// A parser keeps several times what it reads, and doubles its buffers.
	const held = 8
	if g.Piece > MaxPiece {
		return 0, ErrLongPiece
	}
	if err := g.account.Draw(held * int64(min(len(p), chunkSize))); err != nil {
		return 0, err
	}
	n, err := g.From.Read(p)
	g.Piece += n
	return n, err
}
