package frontier

// These constants change the time of a solve, and never its value. They are set
// by the limited engine's BenchmarkFamilies, chiefly "circle" and "clusters".
const (
	// CellsPerState is how many 32-bit cells cost about as much as one state of a
	// list, once the first touch of their memory is counted.
	CellsPerState = 32
	// A shorter list costs less than the fixed part of a table's stage.
	leastTable = 128
	// A Frontier has room for so many states before it allocates.
	firstRoom = 96
	// Its arrays then grow by this factor, up to this length, and after that double.
	shortGrowth, shortArray = 6, 1 << 12
	// A table is given up when it is this many times thinner than that.
	thinning = 8

	// A stage passes over so many bytes of cells in the time of one state.
	bytesPerState = 256
	// A unit of the meter's work passes over so many cells.
	cellsPerWork = 16
	// A batch is the cells between two calls of the meter. The scratch space is
	// for cells that must be copied first, and stays in the fastest cache.
	batchCells   = 1 << 16
	scratchCells = 256
)
