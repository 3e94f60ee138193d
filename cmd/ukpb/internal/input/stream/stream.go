// Package stream reads input many times over without holding it, and ends each
// reading that passes a limit.
package stream

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/ukpb/ukpb/internal/budget"
)

const (
	// MaxBytes limits a file, both before and after decompression.
	MaxBytes = 1 << 30
	// MaxPiece limits what a parser must hold at once: a row, a string or a number.
	MaxPiece = 64 << 20

	chunkSize = 1 << 16
)

// The errors for input past those limits.
var (
	ErrTooLarge  = fmt.Errorf("the file holds more than the limit of %d GiB; import it into SQLite and use --table", MaxBytes>>30)
	ErrLongPiece = fmt.Errorf("a row or cell is longer than the limit of %d MiB", MaxPiece>>20)
)

// An Opener starts a new reading of the same bytes. Any failure comes from Read.
type Opener func() io.Reader

// Start returns the first bytes, or all if there are no more than size.
func (open Opener) Start(size int64) ([]byte, error) {
	return io.ReadAll(io.LimitReader(open(), size))
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// Gunzip decompresses each reading.
func (open Opener) Gunzip() Opener {
	return func() io.Reader {
		unzipped, err := gzip.NewReader(open())
		total := 0
		return readerFunc(func(p []byte) (n int, _ error) {
			if err == nil {
				n, err = unzipped.Read(p)
			}
			switch total += n; {
			case total > MaxBytes:
				return 0, ErrTooLarge
			case err != nil && !errors.Is(err, io.EOF):
				return n, fmt.Errorf("the gzip data is damaged or cut short: %w", err)
			default:
				return n, err
			}
		})
	}
}

// Spool keeps all that a pipe gives, so that it can be read in any order.
func Spool(pipe io.Reader) (*io.SectionReader, error) {
	var held chunks
	var account budget.Account
	for size := int64(0); size <= MaxBytes; {
		chunk, err := io.ReadAll(io.LimitReader(pipe, chunkSize))
		held, size = append(held, chunk), size+int64(len(chunk))
		if err = cmp.Or(err, account.Draw(2*chunkSize)); err != nil || len(chunk) < chunkSize {
			return io.NewSectionReader(held, 0, size), err
		}
	}
	return nil, ErrTooLarge
}

type chunks [][]byte

// ReadAt relies on its section to ask for no more than there is.
func (c chunks) ReadAt(p []byte, offset int64) (n int, err error) {
	for at := offset; n < len(p); at = offset + int64(n) {
		n += copy(p[n:], c[at/chunkSize][at%chunkSize:])
	}
	return n, nil
}

// A Gauge stands between a file and a library's parser, which knows nothing of
// our limits or of the budget.
type Gauge struct {
	From io.Reader
	// Piece counts the bytes read since the caller last set it to 0.
	Piece   int
	account budget.Account
}

func (g *Gauge) Read(p []byte) (int, error) {
	const held = 8 // a parser keeps several times what it reads, and doubles its buffers
	if g.Piece > MaxPiece {
		return 0, ErrLongPiece
	}
	n, err := g.From.Read(p)
	g.Piece += n
	return n, cmp.Or(g.account.Draw(held*int64(n)), err)
}
