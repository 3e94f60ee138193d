//go:build !amd64 || purego

package bellman

func improveFast[C Cell](_, _ []C, _ C, _ []byte) (done int, rose bool) { return 0, false }
