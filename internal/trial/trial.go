// Package trial says how long the randomised tests run, and lets a fuzzer steer them.
package trial

import (
	"encoding/binary"
	"math/rand/v2"
	"os"
	"testing"
)

// Soaking is set by UKPB_SOAK=1, which asks for the tests at full length.
var Soaking = os.Getenv("UKPB_SOAK") == "1"

// Size picks the usual size of a test, or that of a soak.
func Size(usual, soak int) int {
	if Soaking {
		return soak
	}
	return usual
}

// Count returns how many random problems a test draws.
func Count(usual int) int { return Size(usual, 30*usual) }

// Fuzz runs a randomised test on numbers that the fuzzer chooses. A small change
// to its input then changes one number of the problem, where a new seed would
// change them all.
func Fuzz(f *testing.F, test func(t *testing.T, r *rand.Rand)) {
	const seeds, draws = 16, 128
	for seed := range byte(seeds) {
		input := make([]byte, drawBytes*draws)
		_, _ = rand.NewChaCha8([32]byte{seed}).Read(input) // it never fails
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input []byte) { test(t, rand.New(&script{input: input})) })
}

const drawBytes = 2

// A script is a source that follows its input, and then goes on at random.
type script struct {
	input []byte
	rest  rand.PCG
}

func (s *script) Uint64() uint64 {
	if len(s.input) < drawBytes {
		return s.rest.Uint64()
	}
	draw := binary.LittleEndian.Uint16(s.input)
	s.input = s.input[drawBytes:]
	// Package rand reads the high bits for some ranges and the low bits for others.
	return uint64(draw) * 0x0001_0001_0001_0001
}
