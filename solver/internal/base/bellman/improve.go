package bellman

// improve raises each dst[i] to src[i] − cost if that is more, and then sets bit
// i%8 of marks[i/8], which it otherwise clears. It reports whether any cell rose.
// The slices may overlap if dst starts first. On amd64 most of it is done in AVX2.
func improve[C Cell](dst, src []C, cost C, marks []byte) (rose bool) {
	src, marks = src[:len(dst)], marks[:(len(dst)+7)/8]
	done, rose := improveFast(dst, src, cost, marks)
	return improvePortably(dst[done:], src[done:], cost, marks[done/8:]) || rose
}

func improvePortably[C Cell](dst, src []C, cost C, marks []byte) (rose bool) {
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
