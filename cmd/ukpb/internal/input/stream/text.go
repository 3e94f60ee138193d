package stream

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns text as UTF-8. A byte-order mark decides the encoding, or else
// stated does. If that is nil, the text must be UTF-8 already.
func Decode(from io.Reader, stated encoding.Encoding) io.Reader {
	decoder := transform.Chain(unicode.BOMOverride(cmp.Or(stated, encoding.Nop).NewDecoder()), encoding.UTF8Validator)
	return transform.NewReader(bufio.NewReaderSize(from, chunkSize), decoder)
}

// ErrEncoding is the error for a text that needs its encoding named.
var ErrEncoding = errors.New("the text is not UTF-8; name its encoding with --encoding: windows-1252 (Western), " +
	"windows-1250 (Central European), windows-1251 (Cyrillic), macintosh, shift_jis, gbk, utf-16le or utf-16be")

// Text decodes each reading, and ends all its lines in LF.
func (open Opener) Text(stated encoding.Encoding) Opener {
	lf := []byte("\n")
	return func() io.Reader {
		decoded, line, afterCR := Decode(open(), stated), 1, false
		return readerFunc(func(p []byte) (int, error) {
			n, err := decoded.Read(p)
			if text := p[:n]; n > 0 && (afterCR || bytes.IndexByte(text, '\r') >= 0) {
				if afterCR {
					text = bytes.TrimPrefix(text, lf)
				}
				afterCR = p[n-1] == '\r'
				n = copy(p, bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), lf), []byte("\r"), lf))
			}
			if line += bytes.Count(p[:n], lf); errors.Is(err, encoding.ErrInvalidUTF8) {
				err = fmt.Errorf("line %d: %w", line, ErrEncoding)
			}
			return n, err
		})
	}
}
