// Package charset turns a text file's bytes into UTF-8.
package charset

import (
	"bytes"
	"fmt"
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

// Decode returns data as UTF-8 with no byte-order mark. A mark decides the
// encoding, or else stated does. If that is nil, Decode tells UTF-16 and UTF-8
// by their patterns and takes anything else for Windows-1252.
func Decode(data []byte, stated encoding.Encoding) ([]byte, error) {
	from := stated
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			from = mark.encoding
			break
		}
	}
	if from == nil {
		from = guess(data)
	}
	if from != encoding.Nop {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	return bytes.TrimLeft(data, utf8Mark), nil
}

func guess(data []byte) encoding.Encoding {
	// In UTF-16, each digit and delimiter has a zero byte, always on one side.
	sample := data[:min(len(data), 4096)]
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
	case utf8.Valid(data):
		return encoding.Nop
	default:
		return charmap.Windows1252
	}
}
