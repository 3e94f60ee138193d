//go:build !purego

package bellman

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// improveFast handles as many whole vectors as it can, and says how far it came.
func improveFast[C Cell](dst, src []C, cost C, marks []byte) (done int, rose bool) {
	if done = len(dst) &^ 7; done == 0 || !cpu.X86.HasAVX2 {
		return 0, false
	}
	if unsafe.Sizeof(cost) == 4 {
		return done, improve32(unsafe.Pointer(&dst[0]), unsafe.Pointer(&src[0]), &marks[0], done/8, int64(cost))
	}
	return done, improve64(unsafe.Pointer(&dst[0]), unsafe.Pointer(&src[0]), &marks[0], done/8, int64(cost))
}

//go:noescape
func improve32(dst, src unsafe.Pointer, marks *byte, eights int, cost int64) bool

//go:noescape
func improve64(dst, src unsafe.Pointer, marks *byte, eights int, cost int64) bool
