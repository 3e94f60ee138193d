package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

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
		if got, want := Max(cells, -5), slices.Max(append(slices.Clone(cells), -5)); got != want {
			t.Fatalf("the greatest of %v is not %d", cells, got)
		}
		portable, marks, portableMarks := slices.Clone(cells), make([]byte, (n+7)/8), make([]byte, (n+7)/8)
		rose := Improve(cells[:n], cells[ahead:], cost, marks)
		if improve(portable[:n], portable[ahead:], cost, portableMarks) != rose || !slices.Equal(portable, cells) || !slices.Equal(marks, portableMarks) {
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
		if Fill(cells, 7); slices.ContainsFunc(cells, func(c C) bool { return c != 7 }) {
			t.Fatalf("filled with 7: %v", cells)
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
		{"int32/portable", func() { improve(narrow[:n], narrow[n-3:], 1, marks) }},
		{"int32/native", func() { Improve(narrow[:n], narrow[n-3:], 1, marks) }},
		{"int64/portable", func() { improve(wide[:n], wide[n-3:], 1, marks) }},
		{"int64/native", func() { Improve(wide[:n], wide[n-3:], 1, marks) }},
	} {
		b.Run(form.name, func(b *testing.B) {
			for b.Loop() {
				form.run()
			}
		})
	}
}
