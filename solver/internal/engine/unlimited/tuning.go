package unlimited

// The constants that choose between the methods. They change the time and never
// the optimum. Each names the generated families of `make bench` that it
// matters most to; change one only with a run of all of them.
const (
	// A depth-first search goes first among fewItems, or if fewer than fewBest copies
	// of the best item fit. It gets the steps of a scan, and up to those of the first
	// tables besides: the less the more copies fit, and no more than a dense table
	// takes. It gives up at a path of mostPieces (pricing).
	fewItems     = 8
	fewBest      = 40
	shortDescent = 1 << 10
	longDescent  = 1 << 15
	cellsPerStep = 8
	nodeSteps    = 8
	mostPieces   = 32

	// Where that search fails, a dense table of at most so many cells, and cells times
	// candidates, ends sooner than the rounds could start (pricing).
	smallDenseCells = 1 << 14
	smallDenseSteps = 1 << 20

	// The scan first looks at one in so many blocks of items (subset-sum).
	sampleStride = 16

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

	// Branching helps the table only among fewItems of at least such a weight. Below
	// that the whole table is small (TestWorkWhereOneMethodIsNeeded).
	heavyItem = 1 << 16

	// Costs that pass 64 bits lose so many more bits at each attempt, and the wide
	// methods start with turns of this work (huge-weights-1e18).
	roundingStep  = 6
	firstWideTurn = 1 << 10

	// The greedy solution of a stopped solve may take this, divided by the words of an
	// item. That is some hundredths of a second.
	greedyWork = 1 << 23

	// In a join, a lookup and the smallest search take about so much work. The shared
	// table starts once it has earned firstCredit. It may take a quarter of the memory,
	// and serves capacities up to 8 times its first, so that growing ones seldom start
	// it again (BenchmarkWhere, and the benchmarks of many capacities).
	lookupWork        = 48
	solveWork         = 256
	firstCredit       = 1 << 10
	sharedMemoryShare = 4
	sharedHeadroom    = 8
)
