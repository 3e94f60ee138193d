//go:build !amd64 || purego

package lp

func addScaledBlocks(_, _ []float64, _ float64) (done int) { return 0 }
