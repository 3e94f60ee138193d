package bellman

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// Shifts either way, of less than a batch and of more, give what a plain recursion
// does, and each cell's changes add up to its place and its value.
func TestTable(t *testing.T) {
	type change struct{ shift, cost int64 }
	const empty = -1 << 40
	r := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		table, want := Table[int64, change]{Meter: meter.New(0, 1<<30), Empty: empty}, map[int64]int64{0: 0}
		err := table.Reset(0, 1)
		table.Cells(0, 1)[0] = 0
		for n := 0; n < 10 && err == nil; n++ {
			c := change{(r.Int64N(6*batch) - 3*batch) >> r.IntN(10), r.Int64N(20)}
			_, err = table.Offer(c, table.Low-c.shift, table.High-c.shift, c.shift, c.cost)
			for place, value := range maps.Clone(want) {
				if old, ok := want[place-c.shift]; !ok || old < value-c.cost {
					want[place-c.shift] = value - c.cost
				}
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		for place := table.Low - 1; place <= table.High; place++ {
			value, reached := want[place]
			if !reached {
				value = empty
			}
			changes, start := table.Trace(nil, place)
			traced := int64(0)
			for _, c := range changes {
				traced -= c.cost
			}
			if table.At(place) != value || reached && (start != 0 || traced != value) {
				t.Fatalf("place %d holds %d, by %v from %d; want %d", place, table.At(place), changes, start, value)
			}
		}
	}
}

func TestResetKeepsTheMemory(t *testing.T) {
	const width = 1000
	table, held := Table[int32, int]{Meter: meter.New(0, 1<<30)}, [3]int64{}
	for round := range held {
		err := table.Reset(0, width+1)
		for n := 0; n < 100 && err == nil; n++ {
			_, err = table.Offer(n, 0, width, 1, -1)
		}
		if held[round] = table.Meter.Held(); err != nil || table.Passes() != 100 || held[round] != held[0] {
			t.Fatalf("after %d passes, the rounds hold %v bytes: %v", table.Passes(), held, err)
		}
	}
}

func TestImprove(t *testing.T) {
	t.Run("32", testImprove[int32])
	t.Run("64", testImprove[int64])
}

func testImprove[C Cell](t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		n, ahead, scale := r.IntN(100), r.IntN(20), r.IntN(62)
		cells := make([]C, n+ahead)
		for i := range cells {
			cells[i] = C(r.Uint64()) >> 2 >> (scale % 30)
		}
		cost, before := C(r.IntN(100)), slices.Clone(cells)
		portable, marks, portableMarks := slices.Clone(cells), make([]byte, (n+7)/8), make([]byte, (n+7)/8)
		rose := improve(cells[:n], cells[ahead:], cost, marks)
		if improvePortably(portable[:n], portable[ahead:], cost, portableMarks) != rose || !slices.Equal(portable, cells) || !slices.Equal(marks, portableMarks) {
			t.Fatalf("the two forms differ on %v", before)
		}
		for i := range n {
			if offered := before[i+ahead] - cost; cells[i] != max(before[i], offered) || (marks[i/8]>>(i%8)&1 != 0) != (offered > before[i]) {
				t.Fatalf("cell %d of %v became %d", i, before, cells[i])
			}
		}
		if rose == slices.Equal(before, cells) {
			t.Fatalf("%v became %v, and the report is %v", before, cells, rose)
		}
	}
}

func BenchmarkForms(b *testing.B) {
	const n = 4096
	narrow, wide, marks := make([]int32, 2*n), make([]int64, 2*n), make([]byte, n/8)
	for _, form := range []struct {
		name string
		run  func()
	}{
		{"int32/portable", func() { improvePortably(narrow[:n], narrow[n-3:], 1, marks) }},
		{"int32/native", func() { improve(narrow[:n], narrow[n-3:], 1, marks) }},
		{"int64/portable", func() { improvePortably(wide[:n], wide[n-3:], 1, marks) }},
		{"int64/native", func() { improve(wide[:n], wide[n-3:], 1, marks) }},
	} {
		b.Run(form.name, func(b *testing.B) {
			for b.Loop() {
				form.run()
			}
		})
	}
}
