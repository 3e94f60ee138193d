// Package vector holds the loops over dense tables. Each has a portable form,
// and on amd64 one in AVX2 that gives the same result.
package vector

// A Cell is an entry of a table.
type Cell interface{ int32 | int64 }

// Improve raises each dst[i] to src[i] − cost if that is more, and then sets bit
// i%8 of marks[i/8], which it otherwise clears. It reports whether any cell rose.
// The differences must not overflow. The slices may overlap if dst starts first.
func Improve[C Cell](dst, src []C, cost C, marks []byte) (rose bool) {
	src, marks = src[:len(dst)], marks[:(len(dst)+7)/8]
	done, rose := improveFast(dst, src, cost, marks)
	return improve(dst[done:], src[done:], cost, marks[done/8:]) || rose
}

func improve[C Cell](dst, src []C, cost C, marks []byte) bool {
	var all byte
	for i := range marks {
		var mark byte
		for j := 8 * i; j < min(8*i+8, len(dst)); j++ {
			old, offered := dst[j], src[j]-cost
			dst[j] = max(old, offered)
			mark |= byte(uint64(int64(old)-int64(offered))>>63) << (j % 8)
		}
		marks[i], all = mark, all|mark
	}
	return all != 0
}

// Max returns the greatest of the cells and least.
func Max[C Cell](cells []C, least C) C {
	done, most := maxFast(cells, least)
	for _, cell := range cells[done:] {
		most = max(most, cell)
	}
	return most
}

// Fill sets every cell.
func Fill[C Cell](cells []C, value C) {
	const seed = 16
	for i := range cells[:min(seed, len(cells))] {
		cells[i] = value
	}
	for done := seed; done < len(cells); done *= 2 {
		copy(cells[done:], cells[:done])
	}
}

// OrShifted sets dst[i] |= src[i+1]<<shift | src[i]>>(64−shift), from the last i
// to the first. The slices may overlap if src[1] starts no later than dst.
func OrShifted(dst, src []uint64, shift uint) {
	src = src[:len(dst)+1]
	left := orShiftedFast(dst, src, shift)
	orShifted(dst[:left], src, shift)
}

func orShifted(dst, src []uint64, shift uint) {
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] |= src[i+1]<<(shift&63) | src[i]>>1>>((63-shift)&63)
	}
}
