//go:build !purego

package cpu

// HasAVX2 reports whether the processor and the system support AVX2.
var HasAVX2 = detectAVX2()

func detectAVX2() bool
