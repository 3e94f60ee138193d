package patterns

// The tolerances of floating point, in bins of the dearest kind. A poor choice
// costs time, and never an answer.
const (
	// priceTolerance is the least gain for which a pattern is added. It is ten
	// times the program's own, so that the program takes what it is given.
	priceTolerance = 1e-9
	// auditBits is the precision of a worth where there are several sizes or rules.
	auditBits = 44
	// A tally is branched on if it is further than this from a whole number.
	tallyTolerance = 1e-3
	// A value within wholeTolerance of a whole number counts as that number.
	wholeTolerance = 1e-6
	// A dual below dualNoise is 0, and none passes maxDual.
	dualNoise = 1e-11
	maxDual   = 1e12
	// A kind that costs lastResort times those in use does not set the unit, but no
	// cost passes mostScaledCost units.
	lastResort, mostScaledCost = 1 << 10, 1 << 20
	// The program's values are kept to about valueBits, and are taken to be off by
	// valueNoise of the largest. A round of refinement adds bitsPerRound.
	valueNoise   = 6e-11
	valueBits    = 12
	bitsPerRound = 24
)

// These were chosen by the work done on samples of `ukpb-bench -suite cutting`,
// with and without BPPLIB, and of `-suite containers`.
const (
	// firstEffort is the work of the pricer's first search from each candidate. With
	// a third of it, the work on Scholl's third set rises by a quarter.
	firstEffort, effortGrowth = 3000, 8
	// maxUses is how many of one round's patterns may share a piece. With 1 the
	// work rises by up to a half, and 4 gains nothing.
	maxUses = 2
	// The program keeps up to so many columns. With 2 or 4 a row the work is
	// within a tenth.
	columnsPerRow, spareColumns = 3, 100
	// The local search has as much work as branch and price at evenPieces to a bin.
	evenPieces, mostLocalShare = 8, 1.5
	// A trade frees so many of a bin's lots, and draws so many from the pool. Half as
	// many cost up to twice the work.
	freeLots, poolLots, tradeEffort = 8, 16, 2000
	// A round empties up to mostEmptied bins, until the pool has about leastPool lots.
	// With none, the work on the instances with conflicts is twenty times as much.
	mostEmptied, leastPool = 3, 6
	// A waiting piece gains up to urgencyGrowth in a round. Tight problems need far
	// less, so every few rounds it is halved up to growthSpread times.
	urgencyGrowth, growthSpread, roundsPerGrowth = 0.1, 8, 32
	urgencyDecay, maxUrgency                     = 0.97, 1000
	// Sizes with less than this share to spare count as equally scarce.
	leastSpare = 0.003
)

// These only need to be of the right order.
const (
	// The tries of the greedy method for each bin: before the program, and after.
	firstTries, laterTries = 200, 20
	// It may meet missWork pieces that break a rule in all, and leastMisses for each bin.
	missWork, leastMisses = 1 << 22, 64
	// The first coarse problem has firstRuns lengths, and the last at most one for
	// every lengthsPerRun, which keeps it cheap beside the real one.
	firstRuns, lengthsPerRun = 80, 5
	// The table's rows start 2^firstWidthBits wide, and adapt from there.
	firstWidthBits, leastWidthBits, maxCells = 8, 6, 1 << 25
	leastProgramWork, leastProofEffort       = 1 << 18, 1 << 18
	queueWork, queuePercent, nodeBytes       = 1 << 16, 200, 400
	// The local search's first attempts take attemptWork, or sweepWork for each batch.
	// It works on about looseBins of the bins that are alike.
	attemptWork, sweepWork, looseBins = 1 << 21, 3000, 256
	// A fleet is sought with a quarter to spare at first, and 2^-leastMargin at last.
	widestMargin, leastMargin     = 2, 14
	leastFleetWork, mostFleetWork = 1 << 15, 1 << 21
	maxNeeds, fluidRounds         = 48, 100
	// Branches on a tally pay while its steps are few, and so quantities small.
	maxTallyWeight, maxTallySplits, tallyBits = 1000, 32, 16
	visitSlots                                = 1 << 17
	// markBits is the most memory for the bits of the exclusions.
	markBits = 1 << 27
	// The group relaxation is for quantities of more bits than groupBits. Below
	// that, branching soon runs out of bins to trade.
	groupBits, groupSteps        = 5, 1 << 13
	workPerGroupStep, groupBytes = 100, groupSteps << 11
)
