// Package vector holds the loops over dense tables. Each has a portable form,
// and on amd64 one in AVX2 that gives the same result.
package vector

// A Cell is an entry of a table.
type Cell interface{ int32 | int64 }

// Improve raises each dst[i] to src[i] − cost if that is more, and then sets bit
// i%8 of marks[i/8], which it otherwise clears. It reports whether any cell rose.
// No sum of a cell, the cost and another's negative may overflow.
// The slices may overlap if dst starts first.
func Improve[C Cell](dst, src []C, cost C, marks []byte) (rose bool) {
	src, marks = src[:len(dst)], marks[:(len(dst)+7)/8]
	done, rose := improveFast(dst, src, cost, marks)
	return improve(dst[done:], src[done:], cost, marks[done/8:]) || rose
}

func improve[C Cell](dst, src []C, cost C, marks []byte) (rose bool) {
	for i := range marks {
		marks[i] = 0
		if len(dst) >= 8 { // most runs of eight have nothing to raise
			d, s := (*[8]C)(dst), (*[8]C)(src)
			if (d[0]+cost-s[0])|(d[1]+cost-s[1])|(d[2]+cost-s[2])|(d[3]+cost-s[3])|
				(d[4]+cost-s[4])|(d[5]+cost-s[5])|(d[6]+cost-s[6])|(d[7]+cost-s[7]) >= 0 {
				dst, src = dst[8:], src[8:]
				continue
			}
		}
		var mark uint64
		n := min(len(dst), 8)
		for j := range n {
			old, offered := dst[j], src[j]-cost
			dst[j], mark = max(old, offered), mark>>1|uint64(old-offered)&(1<<63)
		}
		marks[i], dst, src, rose = byte(mark>>(64-n)), dst[n:], src[n:], rose || mark != 0
	}
	return rose
}

// Max returns the greatest of the cells and least.
func Max[C Cell](cells []C, least C) C {
	done, most := maxFast(cells, least)
	for cells = cells[done:]; len(cells) >= 4; cells = cells[4:] {
		most = max(most, max(max(cells[0], cells[1]), max(cells[2], cells[3])))
	}
	for _, cell := range cells {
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
