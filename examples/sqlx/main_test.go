package main

func Example() {
	main()
	// Output:
	// 1 x 50: 50 screws for 3.49
	// 2 x 200: 400 screws for 23.98
	// 2 x 750: 1500 screws for 79.90
	// No packs make exactly 1940
	// Refused: SQL logic error: ukpb_cover: demand -1 is negative [ukpb:invalid] (1)
}
