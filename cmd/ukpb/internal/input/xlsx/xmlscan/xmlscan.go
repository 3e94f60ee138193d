// Package xmlscan steps through the tags of an XML stream. It is several times as
// fast as encoding/xml, allocates nothing for a tag, and limits what it holds.
// It drops the prefixes of names, and refuses a DOCTYPE.
package xmlscan

import (
	"bytes"
	"errors"
	"html"
	"io"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

const maxDepth, maxName = 256, 1024

var (
	errCutShort  = errors.New("the XML is cut short")
	errMalformed = errors.New("the XML is malformed")
)

// A Scanner is at the start tag of an element.
type Scanner struct {
	// Name is valid, as the attributes are, until the scanner moves.
	Name []byte
	// Err is what ended the scan early.
	Err error

	window     *stream.Window
	attributes []byte
	// open holds the names of the open elements, which start at the offsets in starts.
	open   []byte
	starts []int
	// empty is set if the element has closed with its start tag, as <a/> does.
	empty bool
	// text collects characters while wantText is set.
	text     []byte
	wantText bool
}

// New returns a scanner that is before the root element.
func New(from io.Reader) *Scanner { return &Scanner{window: stream.NewWindow(from)} }

// Depth counts the elements that are open, the current one too.
func (s *Scanner) Depth() int { return len(s.starts) }

// Next moves to the next element inside the one that is open at a depth, however
// deep. It reports false at the end of that one. Depth 0 is the whole stream.
func (s *Scanner) Next(depth int) bool {
	for s.Err == nil && len(s.starts) >= depth {
		if s.empty {
			s.close()
		} else if started, ended := s.step(); started || ended {
			return started
		}
	}
	return false
}

// Is reports whether the element has a name.
func (s *Scanner) Is(name string) bool { return string(s.Name) == name }

// AppendText appends the characters inside the element, and moves to its end.
func (s *Scanner) AppendText(to []byte) []byte {
	s.text, s.wantText = to, true
	for depth := s.Depth(); s.Next(depth); {
		continue
	}
	to, s.text, s.wantText = s.text, nil, false
	return to
}

// Attributes yields the names and values of the element's attributes.
func (s *Scanner) Attributes(yield func(name, value []byte) bool) {
	for rest := s.attributes; ; {
		opening := 0
		for opening < len(rest) && rest[opening] != '"' && rest[opening] != '\'' {
			opening++
		}
		if opening == len(rest) {
			return
		}
		// The tag was cut so that each of its quotes is closed.
		closing := opening + 1
		for rest[closing] != rest[opening] {
			closing++
		}
		if !yield(localName(rest[:opening]), unescape(rest[opening+1:closing])) {
			return
		}
		rest = rest[closing+1:]
	}
}

// Attribute returns the value of one attribute, or "".
func (s *Scanner) Attribute(wanted string) string {
	for name, value := range s.Attributes {
		if string(name) == wanted {
			return string(value)
		}
	}
	return ""
}

// localName returns the name that text ends with, before any spaces and =.
func localName(text []byte) []byte {
	end := len(text)
	for end > 0 && (text[end-1] <= ' ' || text[end-1] == '=') {
		end--
	}
	start := end
	for start > 0 && text[start-1] > ' ' && text[start-1] != ':' {
		start--
	}
	return text[start:end]
}

func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return []byte(html.UnescapeString(string(text)))
}

func (s *Scanner) close() {
	last := len(s.starts) - 1
	s.open, s.starts, s.empty = s.open[:s.starts[last]], s.starts[:last], false
}

// step reads some characters and the markup after them.
func (s *Scanner) step() (started, ended bool) {
	w := s.window
	start, end := findMarkup(w.Data)
	for ; end < 0; start, end = findMarkup(w.Data) {
		if w.Ended {
			if start >= 0 || len(s.starts) > 0 {
				s.Err = errCutShort
			}
			return false, true
		}
		if s.Err = w.More(); s.Err != nil {
			return false, true
		}
	}
	markup := w.Data[start+1 : end-1]
	if s.wantText {
		s.collect(w.Data[:start], markup)
	}
	w.Data = w.Data[end:]
	switch {
	case len(markup) == 0 || len(s.starts) == maxDepth || bytes.HasPrefix(markup, []byte("!DOCTYPE")):
		s.Err = errMalformed
	case markup[0] == '?' || markup[0] == '!':
	case markup[0] != '/':
		s.start(markup)
		return s.Err == nil, false
	case len(s.starts) > 0 && bytes.Equal(localName(markup[1:]), s.open[s.starts[len(s.starts)-1]:]):
		s.close()
	default:
		s.Err = errMalformed
	}
	return false, false
}

func (s *Scanner) start(tag []byte) {
	if s.empty = tag[len(tag)-1] == '/'; s.empty {
		tag = tag[:len(tag)-1]
	}
	end := 0
	for end < len(tag) && tag[end] > ' ' && tag[end] != '"' && tag[end] != '\'' {
		end++
	}
	if s.Name, s.attributes = localName(tag[:end]), tag[end:]; end > maxName {
		s.Err = errMalformed
		return
	}
	s.starts, s.open = append(s.starts, len(s.open)), append(s.open, s.Name...)
}

// collect adds characters to the text, and the markup after them if it is CDATA.
func (s *Scanner) collect(characters, markup []byte) {
	if bytes.IndexByte(characters, '\r') >= 0 {
		characters = bytes.ReplaceAll(bytes.ReplaceAll(characters, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	s.text = append(s.text, unescape(characters)...)
	if data, ok := bytes.CutPrefix(markup, []byte("![CDATA[")); ok {
		s.text = append(s.text, bytes.TrimSuffix(data, []byte("]]"))...)
	}
	if len(s.text) > stream.MaxPiece {
		s.Err = stream.ErrLongPiece
	}
}

// enclosed are the kinds of markup that may hold any character.
var enclosed = [...]struct{ opener, closer string }{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}}

// findMarkup returns where the first markup starts and ends, each -1 if data does
// not reach that far.
func findMarkup(data []byte) (start, end int) {
	if len(data) == 0 || data[0] != '<' {
		if start = bytes.IndexByte(data, '<'); start < 0 {
			return -1, -1
		}
	}
	if rest := data[start:]; len(rest) > 1 && (rest[1] == '!' || rest[1] == '?') {
		for _, kind := range enclosed {
			if inside, ok := bytes.CutPrefix(rest, []byte(kind.opener)); ok {
				if at := bytes.Index(inside, []byte(kind.closer)); at >= 0 {
					return start, start + len(kind.opener) + at + len(kind.closer)
				}
				return start, -1
			}
		}
	}
	for at := start + 1; at < len(data); at++ {
		switch c := data[at]; c {
		case '>':
			return start, at + 1
		case '"', '\'':
			for at++; at < len(data) && data[at] != c; {
				at++
			}
		}
	}
	return start, -1
}
