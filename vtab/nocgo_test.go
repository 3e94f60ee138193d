//go:build !cgo

package vtab_test

func mattnCode(error) int { return 0 }
