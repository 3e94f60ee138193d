//go:build !linux && !darwin && !windows

package budget

// On other systems only GOMEMLIMIT bounds the budget.

func mappedCeilings(heap) []ceiling { return nil }

func pageLimits() []pageLimit { return nil }
