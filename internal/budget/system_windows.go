package budget

import (
	"syscall"
	"unsafe"
)

// Go commits a page only while it is in use, so mappings set no limit.
func mappedCeilings(heap) []ceiling { return nil }

var globalMemoryStatus = syscall.NewLazyDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// pageLimits returns the commit limit, past which Windows refuses memory.
func pageLimits() []pageLimit {
	var status struct { // MEMORYSTATUSEX
		length, _                    uint32
		_, _                         int64
		commitLimit, commitAvailable int64
		_, _, _                      int64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := globalMemoryStatus.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return nil
	}
	return []pageLimit{{name: "the commit limit", limit: status.commitLimit, usage: status.commitLimit - status.commitAvailable}}
}
