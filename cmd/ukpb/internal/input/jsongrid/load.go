package jsongrid

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/source"
)

// maxRecords leaves room for a header above the most rows that a source may have.
const maxRecords = source.MaxRows + 1

// load reads a file twice: to measure it without holding it, which refuses one
// past a limit as it streams by, and then into just the memory that it needs.
func load(open stream.Opener) ([]byte, error) {
	var g gauge
	size, err := io.Copy(&g, open())
	if err != nil {
		return nil, err
	}
	text, err := budget.Make[byte](new(budget.Account), int(min(size, math.MaxInt)))
	if err == nil {
		_, err = io.ReadFull(open(), text)
	}
	return text, err
}

// A gauge counts the file's records, and the bytes in each string or number.
type gauge struct {
	// counts holds, for the top of the file and its outermost brackets, how many
	// values they have had after the first. A deeper list may hold no items.
	counts          [2]int
	depth, length   int
	quoted, escaped bool
}

func (g *gauge) Write(text []byte) (int, error) {
	for _, c := range text {
		g.length++
		switch {
		case g.escaped:
			g.escaped = false
		case c == '"':
			g.quoted = !g.quoted
		case g.quoted:
			g.escaped = c == '\\'
		case c <= ' ' || c == ':':
			g.length = 0
		case c == ',' || c == '[' || c == '{':
			if g.length = 0; (c == ',' || g.depth == 0) && g.depth < len(g.counts) {
				if g.counts[g.depth]++; g.counts[g.depth] >= maxRecords {
					return 0, grid.ErrTooLong
				}
			}
			if c != ',' {
				if g.depth++; g.depth < len(g.counts) {
					g.counts[g.depth] = 0
				}
			}
		case c == ']' || c == '}':
			g.length, g.depth = 0, max(0, g.depth-1)
		}
	}
	if g.length > stream.MaxPiece {
		return 0, stream.ErrLongPiece
	}
	return len(text), nil
}

// check returns how many values a file has at its top: one, or one for each line
// of JSON Lines.
func check(text []byte) (values int, err error) {
	for at := 0; ; values++ {
		at = len(text) - len(bytes.TrimLeft(text[at:], " \t\r\n"))
		if at == len(text) {
			return values, nil
		}
		end := skipJSONValue(text, at)
		if !json.Valid(text[at:end]) {
			// Unmarshal knows the offset of the fault.
			err = json.Unmarshal(text[at:end], new(json.RawMessage))
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				at += max(0, int(syntax.Offset)-1)
			}
			return 0, grid.LineErrorf(1+grid.CountLineEnds(text[:at]), ": this is not valid JSON: %w", err)
		}
		at = end
	}
}
