package source

import "encoding/binary"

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
