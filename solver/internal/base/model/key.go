package model

import "encoding/binary"

// Key returns a key for a map that tells tidy picks apart, if their counts fit 64 bits.
func Key(picks []Pick) string {
	key := make([]byte, 0, 3*len(picks))
	for _, pick := range picks {
		key = binary.AppendVarint(binary.AppendUvarint(key, uint64(pick.Item)), pick.Count.Int64())
	}
	return string(key)
}
