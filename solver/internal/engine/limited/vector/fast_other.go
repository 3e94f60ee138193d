//go:build !amd64 || purego

package vector

func improveFast[C Cell](_, _ []C, _ C, _ []byte) (done int, rose bool) { return 0, false }
func maxFast[C Cell](_ []C, least C) (done int, most C)                 { return 0, least }
