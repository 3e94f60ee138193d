//go:build !amd64 || purego

package model

func cheapFast([]Item, Item, int64) (cheap uint64, seen Item, ok bool) { return 0, seen, false }
