//go:build !linux

package budget

// Other systems page to disk, so only GOMEMLIMIT bounds the budget there.

func mappedCeilings(heap) []ceiling { return nil }

func pageLimits() []pageLimit { return nil }
