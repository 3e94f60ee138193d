//go:build !purego

package lp

// addScaledBlocks does the work of [AddScaled] on as many blocks of eight as there
// are, and returns how many numbers that is. It uses only SSE2, which every such
// processor has, and rounds just as the plain loop does.
//
//go:noescape
func addScaledBlocks(to, from []float64, factor float64) (done int)
