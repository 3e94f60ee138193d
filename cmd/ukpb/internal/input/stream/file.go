package stream

import (
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/ukpb/ukpb/internal/budget"
)

const chunkSize = 1 << 16

// A File is bytes that can be read in any order: those of a regular file, or
// those that a pipe has given so far.
type File struct {
	regular *io.SectionReader

	pipe    io.Reader
	chunks  [][]byte
	size    int64
	err     error // that ended the pipe
	account budget.Account
}

// Regular returns a file that needs no memory.
func Regular(file io.ReaderAt, size int64) (*File, error) {
	if size > MaxBytes {
		return nil, ErrTooLarge
	}
	return &File{regular: io.NewSectionReader(file, 0, size)}, nil
}

// Spool returns a file that reads a pipe as far as it is asked to, and keeps that.
func Spool(pipe io.Reader) *File { return &File{pipe: pipe} }

// Open is an [Opener].
func (f *File) Open() io.Reader { return io.NewSectionReader(f, 0, math.MaxInt64) }

// Size reads a pipe to its end.
func (f *File) Size() (int64, error) {
	if f.regular != nil {
		return f.regular.Size(), nil
	}
	if f.fill(math.MaxInt64); errors.Is(f.err, io.EOF) {
		return f.size, nil
	}
	return 0, f.err
}

// ReadAt is [io.ReaderAt], for one goroutine.
func (f *File) ReadAt(p []byte, offset int64) (n int, err error) {
	if f.regular != nil {
		return f.regular.ReadAt(p, offset)
	}
	f.fill(offset + int64(len(p)))
	for at := offset; n < len(p); at = offset + int64(n) {
		if at < 0 || at >= f.size {
			return n, cmp.Or(f.err, io.EOF)
		}
		n += copy(p[n:], f.chunks[at/chunkSize][at%chunkSize:])
	}
	return n, nil
}

// fill never reads again after the end, where a terminal would wait.
func (f *File) fill(size int64) {
	for f.size < size && f.err == nil {
		var chunk []byte
		if chunk, f.err = budget.Make[byte](&f.account, chunkSize); f.err != nil {
			return
		}
		var n int
		n, f.err = readFull(f.pipe, chunk)
		if f.chunks, f.size = append(f.chunks, chunk[:n]), f.size+int64(n); f.size > MaxBytes {
			f.err = ErrTooLarge
		}
	}
}

// readFull is [io.ReadFull], but tells the end of the input from a reader that
// fails because it was cut short.
func readFull(from io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = from.Read(p[n:])
		n += more
	}
	return n, err
}
