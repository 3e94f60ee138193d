package solver_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

// FuzzSolve reads four bytes for each item: weight, profit, minimum and maximum.
func FuzzSolve(f *testing.F) {
	for flags := range byte(16) {
		f.Add(flags, uint16(100), []byte{7, 12, 0, 3, 11, 20, 7, 0, 4, 5, 0, 9})
		f.Add(flags, uint16(999), []byte{0, 0, 0, 2, 97, 250, 0, 5, 60, 61, 0, 0})
	}
	f.Fuzz(func(t *testing.T, flags byte, capacity uint16, rows []byte) {
		p := problem{capacity: int64(capacity % 2000), options: solver.Options{Goal: solver.Goal(flags & 1), Exact: flags&2 != 0, Fewest: flags&4 != 0}}
		for ; len(rows) >= 4 && len(p.items) < 24; rows = rows[4:] {
			p.items = append(p.items, solver.Item{Weight: int64(rows[0]), Profit: int64(int8(rows[1]-120)) + 120})
			least, spare := int64(max(rows[2]%8, 5)-5), int64(rows[3]%16)
			stock := solver.Stock{Min: big.NewInt(least)}
			if spare > 0 {
				stock.Max = big.NewInt(least + spare - 1)
			}
			if flags&8 != 0 {
				p.options.Stock = append(p.options.Stock, stock)
			}
		}
		got, err := p.solve(t)
		p.verify(t, got, err)
	})
}

// FuzzAnswers holds the k best and the curve to their oracles, with and without more limits.
func FuzzAnswers(f *testing.F) {
	trial.Fuzz(f, func(t *testing.T, random *rand.Rand) {
		switch random.IntN(3) {
		case 0:
			checkTop(t, randomVariant(random), 1+random.IntN(12))
		case 1:
			checkRandomCurve(t, random)
		default:
			checkAnswersUnderLimits(t, random)
		}
	})
}
