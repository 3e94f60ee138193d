//go:build !purego

package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Each of these handles as many whole vectors as it can, and says what is left.

func improveFast[C Cell](dst, src []C, cost C, marks []byte) (done int, rose bool) {
	if done = len(dst) &^ 7; done == 0 || !cpu.X86.HasAVX2 {
		return 0, false
	}
	if unsafe.Sizeof(cost) == 4 {
		return done, improve32(unsafe.Pointer(&dst[0]), unsafe.Pointer(&src[0]), &marks[0], done/8, int64(cost))
	}
	return done, improve64(unsafe.Pointer(&dst[0]), unsafe.Pointer(&src[0]), &marks[0], done/8, int64(cost))
}

func maxFast[C Cell](cells []C, least C) (done int, most C) {
	if done = len(cells) &^ 15; done == 0 || !cpu.X86.HasAVX2 {
		return 0, least
	}
	if unsafe.Sizeof(least) == 4 {
		return done, max(least, C(max32(unsafe.Pointer(&cells[0]), done/16)))
	}
	return done, max(least, C(max64(unsafe.Pointer(&cells[0]), done/16)))
}

//go:noescape
func improve32(dst, src unsafe.Pointer, marks *byte, eights int, cost int64) bool

//go:noescape
func improve64(dst, src unsafe.Pointer, marks *byte, eights int, cost int64) bool

//go:noescape
func max32(cells unsafe.Pointer, sixteens int) int32

//go:noescape
func max64(cells unsafe.Pointer, sixteens int) int64
