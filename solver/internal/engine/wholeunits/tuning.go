package wholeunits

// These constants change the time of a solve, and never its value. The kinds
// named are those of the everyday benchmark.
const (
	// An engine that has done less than this is left alone.
	firstTurn, firstTurnPerItem = 1 << 15, 128

	sampleSize = 32
	// A weight may be this part of a step off the first grid ("price-endings"). A
	// later grid must be so many times closer, and one this close is final.
	firstTolerance = 1.0 / 8
	closerBy       = 8
	leastTolerance = 1.0 / (1 << 20)
	// A shorter step saves too little, and more of them make a problem no easier.
	leastStep = 8
	mostSteps = 1 << 30

	// Looking for a grid gets this part of the engine's work, which is all that a
	// problem without one loses. One try may overdraw it by so much.
	finderParts   = 32
	narrowWork    = 2
	mostOverdraft = 1 << 20

	// A grid convinces if no weight is further off than this. It then gets a multiple
	// of the engine's work ("net-of-tax"), or as much if it leaves more than a few
	// levels in doubt.
	sharp          = 1.0 / 64
	fewLevels      = 2
	turnShare      = 8
	turnGrowth     = 300
	firstTurnAlone = 1 << 22
	// A grid that leaves more levels in doubt is of no use at that capacity ("price-endings").
	mostLevels = 256

	// A walk needs so many columns to beat a search. Its table of swaps takes at
	// most a part of its work, and stays in the cache ("net-of-tax").
	leastTies    = 8
	mostSwappers = 360
	workPerSwap  = 16
	stepWork     = 8
	// How fast the walk's prices move, for each time that it tries every column.
	pullRate = 0.1
	// The price of all that the walk may spend, against that of a usual step.
	thrift = 8
)
