package frontier

// These constants change the time of a solve, and never its value. They are set
// by the limited engine's BenchmarkFamilies, chiefly "circle" and "clusters".
const (
	// A stage passes over so many cells of a table in the time of one state of a list.
	cellsPerStep = 64
	// CellsPerState is the same, once the first touch of their memory is counted.
	CellsPerState = 32
	// A table is given up when it is this many times thinner than that.
	thinning = 8
	// A shorter list costs less than the fixed part of a table's stage.
	leastTable = 128
	// A list's arrays grow by this factor, up to this length, and after that double.
	shortGrowth, shortArray = 8, 1 << 12
)
