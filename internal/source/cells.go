package source

import (
	"encoding/binary"
	"math"

	"github.com/ukpb/ukpb/internal/cell"
)

const blockRows = 1 << 13

// A list is a slice that grows by blocks. The number of rows is not known in
// advance, and append would copy a long column five times over.
type list[T any] struct {
	full [][]T
	last []T
}

func (l *list[T]) len() int { return len(l.full)*blockRows + len(l.last) }

func (l *list[T]) add(x T) {
	if len(l.last) == blockRows {
		l.full, l.last = append(l.full, l.last), make([]T, 0, blockRows)
	}
	l.last = append(l.last, x)
}

// block returns the block that holds row i, or nil past the end.
func (l *list[T]) block(i int) []T {
	switch n := i / blockRows; {
	case n < len(l.full):
		return l.full[n]
	case n == len(l.full):
		return l.last
	default:
		return nil
	}
}

func (l *list[T]) at(i int) T { return l.block(i)[i%blockRows] }

// cells is a column of any values, with no pointer per row for the collector
// to follow.
type cells struct {
	// The column opens with run integers that count up from first. These take
	// no room, and are most often all there is of an id column.
	first int64
	run   int

	kinds list[cell.Kind]
	// words holds an INTEGER, the bits of a REAL, or a place in texts.
	words list[int64]
	texts texts
}

func (c *cells) len() int { return c.run + c.kinds.len() }

func (c *cells) addInt(x int64) {
	// The sum may wrap around, but then it does the same in at.
	if x == c.first+int64(c.run) && c.kinds.last == nil {
		c.run++
	} else {
		c.push(cell.Integer, x)
	}
}

func (c *cells) push(kind cell.Kind, word int64) {
	if kind == cell.Integer && c.run == 0 && c.kinds.last == nil {
		c.first, c.run = word, 1
		return
	}
	c.kinds.add(kind)
	c.words.add(word)
}

// add appends v, and returns how many bytes of text that took.
func (c *cells) add(v *cell.Value) (size int64) {
	var word int64
	switch v.Kind {
	case cell.Integer:
		c.addInt(v.Int)
		return 0
	case cell.Real:
		word = int64(math.Float64bits(v.Float))
	case cell.Text, cell.Blob:
		word, size = c.texts.add(v.Bytes), int64(len(v.Bytes))
	case cell.Null:
	}
	c.push(v.Kind, word)
	return size
}

// at returns the i-th value, or NULL past the end.
func (c *cells) at(i int) cell.Value {
	if i < c.run {
		return cell.OfInt(c.first + int64(i))
	}
	if i -= c.run; i >= c.kinds.len() {
		return cell.Value{}
	}
	switch kind, word := c.kinds.at(i), c.words.at(i); kind {
	case cell.Integer:
		return cell.OfInt(word)
	case cell.Real:
		return cell.OfFloat(math.Float64frombits(uint64(word)))
	case cell.Text, cell.Blob:
		return cell.Value{Kind: kind, Bytes: c.texts.at(word)}
	default:
		return cell.Value{}
	}
}

// texts packs strings, each after its length, into chunks that never move. So a
// string is copied once, and costs little more than its size.
type texts struct {
	chunks [][]byte
	// open is the index of the chunk that takes short strings.
	open int
}

const (
	chunkBits            = 19
	leastChunk, maxChunk = 256, 1 << chunkBits
	// A longer string has a chunk to itself, which bounds the waste at a chunk's end.
	longText = maxChunk / 16
)

// add returns where the text is, for [texts.at].
func (t *texts) add(text []byte) (place int64) {
	var open []byte
	if len(t.chunks) > 0 {
		open = t.chunks[t.open]
	}
	index := t.open
	if need := len(text) + binary.MaxVarintLen64; need > cap(open)-len(open) {
		if index = len(t.chunks); need <= longText {
			t.open, need = index, min(max(2*cap(open), need, leastChunk), maxChunk)
		}
		t.chunks = append(t.chunks, make([]byte, 0, need))
	}
	chunk := &t.chunks[index]
	place = int64(index)<<chunkBits | int64(len(*chunk))
	*chunk = append(binary.AppendUvarint(*chunk, uint64(len(text))), text...)
	return place
}

func (t *texts) at(place int64) []byte {
	stored := t.chunks[place>>chunkBits][place%maxChunk:]
	length, start := binary.Uvarint(stored)
	return stored[start:][:length:length]
}
