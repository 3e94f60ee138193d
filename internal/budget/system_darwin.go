package budget

import "golang.org/x/sys/unix"

// macOS enforces no limit on mappings.
func mappedCeilings(heap) []ceiling { return nil }

// pageLimits leaves out what other programs use, since macOS compresses and swaps that.
func pageLimits() []pageLimit {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []pageLimit{{name: "the machine's memory", limit: int64(total)}}
}
