//go:build cgo

package main

func Example() {
	main()
	// Output:
	// optimal 3141210374639769452449480
	// [{"id":1,"count":2881844380403458213253},{"id":2,"count":4},{"id":3,"count":2}]
}
