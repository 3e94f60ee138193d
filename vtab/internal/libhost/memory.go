package libhost

import (
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"
)

// This SQLite is C translated to Go. Its pointers are uintptr values, and it
// can only be given memory that neither moves nor is collected.

// at returns the T at an address.
func at[T any](address uintptr) *T { return *(**T)(unsafe.Pointer(&address)) }

// array returns the C array of n elements at an address.
func array[T any](address uintptr, n int32) []T { return unsafe.Slice(at[T](address), n) }

// addressOf returns the address of a package's variable, or of a pinned one.
func addressOf[T any](variable *T) uintptr { return uintptr(unsafe.Pointer(variable)) }

// functionPointer returns a top-level function as translated C expects it.
func functionPointer[F any](function F) uintptr { return *(*uintptr)(unsafe.Pointer(&function)) }

// allocate returns a zeroed T for sqlite3_free to release, or 0.
func allocate[T any](tls *libc.TLS) uintptr {
	var zero T
	address := lib.Xsqlite3_malloc64(tls, uint64(unsafe.Sizeof(zero)))
	if address != 0 {
		*at[T](address) = zero
	}
	return address
}

// cString returns a copy of text for sqlite3_free to release, or 0.
func cString[T string | []byte](tls *libc.TLS, text T) uintptr {
	address := lib.Xsqlite3_malloc64(tls, uint64(len(text))+1)
	if address != 0 {
		bytes := unsafe.Slice(at[byte](address), len(text)+1)
		bytes[copy(bytes, text)] = 0
	}
	return address
}

// withCString lends use a copy of text, and returns its result code.
func withCString(tls *libc.TLS, text string, use func(uintptr) int32) int32 {
	address := cString(tls, text)
	if address == 0 {
		return lib.SQLITE_NOMEM
	}
	defer lib.Xsqlite3_free(tls, address)
	return use(address)
}
