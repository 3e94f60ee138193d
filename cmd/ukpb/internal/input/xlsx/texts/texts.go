// Package texts holds millions of short texts, at little more than their bytes
// and with no pointer for the collector to follow.
package texts

import (
	"encoding/binary"

	"github.com/ukpb/ukpb/internal/budget"
)

const blockSize = 1 << 16

// A Pool keeps copies of texts. The zero value is empty.
type Pool struct {
	blocks  [][]byte
	account budget.Account
}

// A Key finds a text in its pool. It is a block and an offset there.
type Key uint64

// Add keeps a copy of text.
func (p *Pool) Add(text []byte) (Key, error) {
	last, need := len(p.blocks)-1, binary.MaxVarintLen32+len(text)
	if last < 0 || cap(p.blocks[last])-len(p.blocks[last]) < need {
		block, err := budget.Make[byte](&p.account, max(need, blockSize))
		if err != nil {
			return 0, err
		}
		p.blocks, last = append(p.blocks, block[:0]), last+1
	}
	block := p.blocks[last]
	p.blocks[last] = append(binary.AppendUvarint(block, uint64(len(text))), text...)
	return Key(last)<<32 | Key(len(block)), nil
}

// At returns a text, which must not be changed.
func (p *Pool) At(key Key) []byte {
	stored := p.blocks[key>>32][uint32(key):]
	length, start := binary.Uvarint(stored)
	return stored[start:][:length:length]
}
