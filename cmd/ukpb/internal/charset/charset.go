// Package charset turns a text file's bytes into UTF-8.
package charset

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A NotUTF8Error is the line of the first byte that is not UTF-8.
type NotUTF8Error int

func (line NotUTF8Error) Error() string {
	return fmt.Sprintf("line %d: the text is not UTF-8", int(line))
}

// Decode returns text as UTF-8. A byte-order mark decides the encoding, or else
// stated does. If that is nil, the text must be UTF-8 already.
func Decode(from io.Reader, stated encoding.Encoding) io.Reader {
	if stated == nil {
		stated = encoding.Nop
	}
	decoder := transform.Chain(unicode.BOMOverride(stated.NewDecoder()), encoding.UTF8Validator)
	return &lineCounter{from: transform.NewReader(bufio.NewReaderSize(from, 1<<16), decoder)}
}

// A lineCounter gives the validator's error its line.
type lineCounter struct {
	from           io.Reader
	feeds, returns int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.feeds, c.returns = c.feeds+bytes.Count(p[:n], []byte{'\n'}), c.returns+bytes.Count(p[:n], []byte{'\r'})
	if errors.Is(err, encoding.ErrInvalidUTF8) {
		err = NotUTF8Error(1 + max(c.feeds, c.returns))
	}
	return n, err
}
