package unlimited

// The constants that choose between the methods. They change the time and never
// the optimum. Each names the generated families of `make bench` that it
// matters most to; change one only with a run of all of them.
const (
	// A depth-first search goes first if fewer than fewBest copies of the best item
	// fit, among at most fewPool candidates. It may take fewSteps, about as long as
	// the first tables do, or a quarter of that from fewestBest copies on. A node
	// is nodeSteps, and it gives up at a path of mostPieces (pricing).
	fewBest    = 40
	fewestBest = 8
	fewPool    = 1024
	fewSteps   = 1 << 14
	nodeSteps  = 3
	mostPieces = 32

	// A dense table of at most so many cells, and cells times candidates, is filled
	// at once. It takes about as long for denseStepsPerStep of those as that search for one
	// (pricing-50).
	smallDenseCells   = 1 << 12
	smallDenseSteps   = 1 << 17
	denseStepsPerStep = 16

	// The first round takes this many candidates. Most optima are made of the
	// cheapest few (uncorrelated, weakly-correlated).
	firstCore = 32
	// A round of less work than this is too cheap to be careful about, so the
	// next threshold is four times as far (almost-strongly-correlated).
	cheapRound = 1 << 11

	// A bound that has just jumped leaves no gap to grow from. The threshold then
	// starts this fraction of the way on (pricing).
	leastStride = 64

	// The sparse table first stops to match its states at this size, and each turn
	// is this percentage of the last. Matching takes as long as growing, so
	// smaller steps would repeat it too often (subset-sum).
	firstTable = 256
	turnGrowth = 400

	// A state takes about as much time and memory as cellsPerState cells of the
	// dense table. In a table of up to smallTableWork only time matters, and a
	// state with few moves takes less (convex, concave).
	cellsPerState      = 96
	cellsPerQuickState = 8
	smallTableWork     = 1 << 17

	// The table of exact fills is built once the search has done a unit of work
	// for so many of its steps, which take about a quarter of a unit each. Setting up
	// the search counts too (frobenius).
	fillStepsPerWork       = 2
	urgentFillStepsPerWork = 160
	setUpWork              = 1000

	// Branching helps the table only among so few items, of at least such a
	// weight. Below that weight the whole table is small (huge-weights-1e12).
	fewItems  = 8
	heavyItem = 1 << 16

	// Costs that pass 64 bits lose so many more bits at each attempt, and the wide
	// methods start with turns of this work. Shortest paths get the larger share,
	// since they keep more of what they learn (huge-weights-1e18).
	roundingStep  = 6
	firstWideTurn = 1 << 10
	pathsShare    = 4

	// A short list gets so many nodes, a tenth of the time of a small search. In a
	// join, a lookup in a table takes as long as lookupNodes, and making one as
	// long as shortPatience (BenchmarkWhere in vtab).
	shortNodes    = 512
	lookupNodes   = 48
	shortPatience = 1 << 13

	// A periodic table is tried for so few items, and may take so many steps, which
	// is the time of a few small solves. It seldom turns periodic in less than so
	// many times the heaviest weight (BenchmarkWhere in vtab).
	periodicItems = 16
	periodicWork  = 1 << 16
	periodicSpans = 4

	// The smallest solve earns the shared table this much work. The table may take
	// a quarter of the memory, and serves capacities up to 8 times its first, so
	// that growing ones seldom start it again (the solver's benchmarks of many capacities).
	solveWork         = 256
	sharedMemoryShare = 4
	sharedHeadroom    = 8
)
