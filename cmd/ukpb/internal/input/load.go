package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	binaryorder "encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// maxBytes limits a file, both before and after decompression.
const maxBytes = 1 << 30

const (
	gzipMagic   = "\x1f\x8b"
	zipMagic    = "PK\x03\x04"
	sqliteMagic = "SQLite format 3\x00"
)

var errTooLarge = fmt.Errorf("the file holds more than the limit of %d GiB; import it into SQLite and use --table", maxBytes>>30)

// load returns a file's bytes, without any gzip. It leaves a SQLite database
// unread.
func load(path string, stdin io.Reader) (data []byte, isDatabase bool, err error) {
	from, size, unzippedSize := stdin, int64(0), int64(0)
	if path != Stdin {
		file, err := os.Open(path)
		if err != nil {
			return nil, false, withoutPath(err)
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size, unzippedSize = info.Size(), gzipTrailer(file, info.Size())
		}
		from = file
	}
	buffered := bufio.NewReader(from)
	magic, err := buffered.Peek(len(sqliteMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, false, withoutPath(err)
	case size > 0 && string(magic) == sqliteMagic:
		return nil, true, nil
	case bytes.HasPrefix(magic, []byte(gzipMagic)):
		data, err = gunzip(buffered, unzippedSize)
	case err != nil: // the whole file is here, and a terminal would wait if read again
		data = magic
		err = nil
	default:
		data, err = readAll(buffered, size, maxBytes)
	}
	return data, false, withoutPath(err)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// gzipTrailer returns the size that ends a gzip file, or 0 if it is not credible.
// Knowing it spares a second copy of the text.
func gzipTrailer(file io.ReaderAt, size int64) int64 {
	const bestRatio = 1032 // of DEFLATE
	var trailer [4]byte
	if _, err := file.ReadAt(trailer[:], size-4); err != nil {
		return 0
	}
	if stated := int64(binaryorder.LittleEndian.Uint32(trailer[:])); stated <= min(maxBytes, size*bestRatio) {
		return stated
	}
	return 0
}

func gunzip(from io.Reader, size int64) ([]byte, error) {
	var data []byte
	unzipped, err := gzip.NewReader(from)
	if err == nil {
		data, err = readAll(unzipped, size, maxBytes)
	}
	if err != nil && !errors.Is(err, errTooLarge) {
		return nil, fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
	return data, err
}

// readAll reads about size bytes, and at most limit. Unlike io.ReadAll, it
// holds no more than that when it gives up.
func readAll(from io.Reader, size, limit int64) ([]byte, error) {
	if size > limit {
		return nil, errTooLarge
	}
	var chunks [][]byte
	chunk := make([]byte, 0, size+bytes.MinRead)
	for total := int64(0); ; {
		if len(chunk) == cap(chunk) {
			chunks = append(chunks, chunk)
			chunk = make([]byte, 0, min(total, 4<<20))
		}
		n, err := from.Read(chunk[len(chunk):cap(chunk)])
		chunk, total = chunk[:len(chunk)+n], total+int64(n)
		switch {
		case total > limit:
			return nil, errTooLarge
		case err == io.EOF && len(chunks) == 0:
			return chunk, nil
		case err == io.EOF:
			return bytes.Join(append(chunks, chunk), nil), nil
		case err != nil:
			return nil, err
		}
	}
}

// foreignFormats are those we do not read but that users may well try.
var foreignFormats = []struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or CSV"},
	{sqliteMagic, "a SQLite database must be a plain file, neither piped nor compressed"},
	{"%PDF-", "this is a PDF; export the table as CSV or .xlsx"},
	{"PAR1\x15", "this is Parquet; export the table as CSV"},
	{"BZh91AY", "this is bzip2; decompress it, or use gzip"},
	{"\xFD7zXZ", "this is xz; decompress it, or use gzip"},
	{"\x28\xB5\x2F\xFD", "this is Zstandard; decompress it, or use gzip"},
	{gzipMagic, "the file was gzipped twice; decompress it once"},
}

func refuseForeign(data []byte) error {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return errors.New(format.advice)
		}
	}
	return nil
}
