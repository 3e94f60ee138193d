package frontier

// These constants change the time of a solve, and never its value. They are set
// by the limited engine's BenchmarkFamilies, chiefly "circle" and "clusters".
const (
	// A stage passes over so many bytes of cells in the time of one state of a list.
	bytesPerState = 256
	// CellsPerState is how many 32-bit cells cost about as much as one state, once the
	// first touch of their memory is counted.
	CellsPerState = 32
	// A table is given up when it is this many times thinner than that.
	thinning = 8
	// A shorter list costs less than the fixed part of a table's stage.
	leastTable = 128
	// A list's arrays grow by this factor, up to this length, and after that double.
	shortGrowth, shortArray = 8, 1 << 12
)
