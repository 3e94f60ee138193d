//go:build !cgo

package vtab_test

const haveCgo = false

func mattnCode(error) int { return 0 }
