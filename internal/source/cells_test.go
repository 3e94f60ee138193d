package source

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestTextsComeBackAndCostTheirSize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, longest := range []int{100, 20_000, 2 * longText, 2 * maxChunk} {
		var store texts
		kept, size := map[int64][]byte{}, 0
		for text := make([]byte, longest); size < 8<<20; text = text[:random.IntN(longest)] {
			kept[store.add(text)], size = bytes.Clone(text), size+len(text)+1
			text[:longest][random.IntN(longest)]++
		}
		for place, want := range kept {
			if !bytes.Equal(store.at(place), want) {
				t.Fatalf("a text of %d bytes has changed", len(want))
			}
		}
		room := 0
		for _, chunk := range store.chunks {
			room += cap(chunk)
		}
		if room > size+size/8 {
			t.Errorf("%d bytes in texts of up to %d take %d", size, longest, room)
		}
	}
}
