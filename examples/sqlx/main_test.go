package main

func Example() {
	main()
	// Output:
	// 1 x bag: 50 screws for 3.49
	// 2 x box: 400 screws for 23.98
	// 2 x tub: 1500 screws for 79.90
}
