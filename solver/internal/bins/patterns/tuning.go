package patterns

// The tolerances of floating point, in bins of the dearest kind. A poor choice
// costs time, and never an answer.
const (
	// priceTolerance is the least gain for which a pattern is added. It is ten
	// times the program's own, so that the program takes what it is given.
	priceTolerance = 1e-9
	// A value within wholeTolerance of a whole number counts as that number.
	wholeTolerance = 1e-6
	// Duals that differ by less than dualNoise are the same, and none passes maxDual.
	dualNoise = 1e-11
	maxDual   = 1e12
	// The program's values are kept to about valueBits, and are taken to be off by
	// valueNoise of the largest. A round of refinement adds bitsPerRound.
	valueNoise   = 6e-11
	valueBits    = 12
	bitsPerRound = 24
)

// These were chosen by the work done on samples of `ukpb-bench -suite cutting`,
// with and without BPPLIB.
const (
	// cellsPerStep is how many cells of the table cost as much as a step of the
	// pricer's search. From 16 to 48 the work moves by about a fifth.
	cellsPerStep = 32
	// maxUses is how many of one round's patterns may share a piece. With 1 the
	// work rises by up to a half, and 4 gains nothing.
	maxUses = 2
	// The program keeps up to so many columns. With 2 or 4 a row the work is
	// within a tenth.
	columnsPerRow = 3
	spareColumns  = 100
)

// These only need to be of the right order.
const (
	// The tries of the greedy method for each bin: before the program, and after.
	firstTries = 200
	laterTries = 20
	// The first coarse problem has firstRuns lengths, and the last at most one for
	// every lengthsPerRun, which keeps it cheap beside the real one.
	firstRuns     = 80
	lengthsPerRun = 5
	// The table's rows start about 2^firstWidthBits wide, and adapt from there.
	firstWidthBits = 10
	leastWidth     = 128
	maxCells       = 1 << 25
	// interimWork is the least work between two roundings of an unfinished solution.
	interimWork = 1 << 25
	nodeBytes   = 400
	cutBytes    = 100
	// The group relaxation is for quantities of more bits than groupBits. Below
	// that, branching soon runs out of bins to trade.
	groupBits        = 5
	groupSteps       = 1 << 13
	workPerGroupStep = 100
	groupBytes       = groupSteps << 11
)

const (
	queueWork        = 1 << 16
	fluidRounds      = 100
	needSpareBits    = 24
	sweepWork        = 3000
	attemptWork      = 1 << 21
	markBits         = 1 << 27
	missWork         = 1 << 22
	leastMisses      = 64
	effortGrowth     = 8
	auditBits        = 44
	proofShare       = 2
	leastProofEffort = 1 << 18
	looseBins        = 256
	maxUrgency       = 1000
	fleetWork        = 1 << 21
	leastMargin      = 14
	maxTallyWeight   = 1000
	tallyTolerance   = 1e-3
	maxTallySplits   = 32
)

var (
	freeLots      = 8
	emptied       = 3
	tournament    = 20
	convex        = float64(0) / 100
	phase         = 32
	growthSpread  = 8
	poolTarget    = 6
	firstEffort   = int64(400)
	lsAfter       = int64(4)
	sizeBits      = 10
	leastSpare    = float64(3) / 1000
	scarce        = float64(10) / 10
	poolLots      = 16
	maxNeeds      = 48
	tallyBits     = 8
	tradeEffort   = int64(2000)
	urgencyDecay  = 1 - float64(30)/1000
	urgencyGrowth = float64(100) / 1000
	lsFirst       = int64(100)
	lsShare       = int64(50)
	lsNode        = int64(50)
)
