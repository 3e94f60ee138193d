// Package charset turns a text file's bytes into UTF-8.
package charset

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const utf8Mark = "\uFEFF"

// marks lists UTF-32 before UTF-16, because one's mark starts with the other's.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{utf8Mark, unicode.UTF8},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Lookup returns the encoding with a name such as windows-1251 or shift_jis.
func Lookup(name string) (encoding.Encoding, error) {
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le, windows-1251, shift_jis or gbk", name)
	}
	return found, nil
}

// ErrNotUTF8 ends a reading of text that was taken for UTF-8. Read it again as
// [Fallback].
var ErrNotUTF8 = errors.New("the text is not UTF-8")

// Fallback is the encoding of text that shows no other.
var Fallback encoding.Encoding = charmap.Windows1252

const sampleSize = 4096

// Decode returns text as UTF-8 with no byte-order mark. A mark decides the
// encoding, or else stated does. If that is nil, Decode tells UTF-16 by its
// pattern and takes anything else for UTF-8.
func Decode(from io.Reader, stated encoding.Encoding) io.Reader {
	raw := bufio.NewReaderSize(from, sampleSize)
	sample, _ := raw.Peek(sampleSize) // a failure comes again from Read
	for _, mark := range marks {
		if bytes.HasPrefix(sample, []byte(mark.bytes)) {
			stated = mark.encoding
			break
		}
	}
	if stated == nil {
		stated = guess(sample)
	}
	if stated == nil {
		return &validator{from: raw}
	}
	text := bufio.NewReader(stated.NewDecoder().Reader(raw))
	for {
		if start, _ := text.Peek(len(utf8Mark)); string(start) != utf8Mark {
			return text
		}
		_, _ = text.Discard(len(utf8Mark)) // what was peeked at is there
	}
}

// DecodeAll is [Decode] for a text in memory, in an encoding that it must show itself.
func DecodeAll(data []byte) ([]byte, error) {
	text, err := io.ReadAll(Decode(bytes.NewReader(data), nil))
	if errors.Is(err, ErrNotUTF8) {
		return io.ReadAll(Decode(bytes.NewReader(data), Fallback))
	}
	return text, err
}

var declaration = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// XML returns an XML document as UTF-8.
func XML(from io.Reader) io.Reader {
	raw := bufio.NewReaderSize(from, sampleSize)
	sample, _ := raw.Peek(sampleSize)
	stated := guess(sample)
	if match := declaration.FindSubmatch(sample); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		stated, _ = Lookup(string(match[1]))
	}
	if stated == nil {
		return raw
	}
	return Decode(raw, stated)
}

// A validator passes on UTF-8, many times as fast as a decoder does.
type validator struct {
	from io.Reader
	// unchecked ends with a character that may go on in the next read.
	unchecked []byte
}

func (v *validator) Read(p []byte) (int, error) {
	n, err := v.from.Read(p)
	v.unchecked = append(v.unchecked, p[:n]...)
	end := len(v.unchecked)
	if !errors.Is(err, io.EOF) {
		for end = max(0, end-1); end > max(0, len(v.unchecked)-utf8.UTFMax) && !utf8.RuneStart(v.unchecked[end]); {
			end--
		}
	}
	if !utf8.Valid(v.unchecked[:end]) {
		return 0, ErrNotUTF8
	}
	v.unchecked = append(v.unchecked[:0], v.unchecked[end:]...)
	return n, err
}

// guess returns nil unless the text looks like UTF-16.
func guess(sample []byte) encoding.Encoding {
	// In UTF-16, each digit and delimiter has a zero byte, always on one side.
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch lean := zeros[1] - zeros[0]; {
	case lean > len(sample)/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case -lean > len(sample)/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return nil
	}
}
