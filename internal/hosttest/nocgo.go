//go:build !cgo

package hosttest

import "testing"

const haveCgo = false

func cgoDrivers(testing.TB) []Host { return nil }
