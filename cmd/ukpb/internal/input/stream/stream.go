// Package stream reads input many times over without holding it, and ends each
// reading that passes a limit.
package stream

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/ukpb/ukpb/internal/budget"
)

// MaxBytes limits a file, both before and after decompression.
const MaxBytes = 1 << 30

// ErrTooLarge is the error for a file past [MaxBytes].
var ErrTooLarge = fmt.Errorf("the file holds more than the limit of %d GiB; import it into SQLite and use --table", MaxBytes>>30)

// An Opener starts a new reading of the same bytes. Any failure comes from Read.
type Opener func() io.Reader

// Start returns the first bytes, or all if there are no more than size.
func (open Opener) Start(size int64) ([]byte, error) {
	return io.ReadAll(io.LimitReader(open(), size))
}

// A ReaderFunc is an [io.Reader].
type ReaderFunc func([]byte) (int, error)

func (f ReaderFunc) Read(p []byte) (int, error) { return f(p) }

// Gunzip decompresses each reading.
func Gunzip(open Opener) Opener {
	return func() io.Reader {
		unzipped, err := gzip.NewReader(open())
		total := 0
		return ReaderFunc(func(p []byte) (n int, _ error) {
			if err == nil {
				n, err = unzipped.Read(p)
			}
			switch total += n; {
			case total > MaxBytes:
				return 0, ErrTooLarge
			case isDamage(err):
				return n, fmt.Errorf("the gzip data is damaged or cut short: %w", err)
			default:
				return n, err
			}
		})
	}
}

func isDamage(err error) bool {
	return err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, ErrTooLarge) && !errors.Is(err, budget.ErrSpent)
}
