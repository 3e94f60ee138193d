package main

func Example() {
	main()
	// Output:
	// 69 copper
	// 1 tea
}
