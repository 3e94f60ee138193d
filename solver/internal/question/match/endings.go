package match

import (
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const (
	// A sum's ending is its last four digits.
	endings = 10_000
	// endingWork is about the work of one set of endings.
	endingWork = 256
	// A wider range of sums than this nearly always holds a possible ending.
	widestRange = 64
)

// An endingTable holds, for each number of pieces and each copy, the set of the
// endings of the sums of so many pieces from that copy on. Money is often round, or
// ends in 99, and then the few rows that do not decide much of a match.
type endingTable [][]*big.Int

// extend adds the sets of one more piece.
func (t *endingTable) extend(m *meter.Meter, copies []copyOf) error {
	sets, err := meter.Make[*big.Int](m, int64(len(copies))+1)
	if err != nil {
		return err
	}
	every := new(big.Int).Lsh(big.NewInt(1), endings)
	every.Sub(every, big.NewInt(1))
	var set, wrapped big.Int
	if sets[len(copies)] = new(big.Int); len(*t) == 0 {
		sets[len(copies)].SetInt64(1)
	}
	for i := len(copies) - 1; i >= 0 && err == nil; i-- {
		if sets[i] = sets[i+1]; len(*t) == 0 || sets[i].Cmp(every) == 0 {
			continue
		}
		set.Lsh((*t)[len(*t)-1][i+1], uint(wide.Mod64(copies[i].amount, endings)))
		set.Or(&set, wrapped.Rsh(&set, endings)).And(&set, every).Or(&set, sets[i])
		if err = m.Spend(endingWork); err == nil && set.Cmp(sets[i]) != 0 {
			sets[i], err = new(big.Int).Set(&set), m.Reserve(endings/8+128)
		}
	}
	*t = append(*t, sets)
	return err
}

// allows reports whether so many pieces, from a copy on, may have a sum in a range.
func (t endingTable) allows(pieces, from int, low, high int64) bool {
	if pieces >= len(t) || high-low > widestRange {
		return true
	}
	for set, sum := t[pieces][from], low; sum <= high; sum++ {
		if set.Bit(int(wide.Mod64(sum, endings))) != 0 {
			return true
		}
	}
	return false
}
