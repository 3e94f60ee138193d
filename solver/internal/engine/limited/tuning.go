package limited

// These constants change the time of a solve, and never its value. Work is
// counted in states, each of a few nanoseconds a stage. The families named are
// those of BenchmarkFamilies.
const (
	// The search's first turn ends most "uncorrelated" and "weakly" problems that the
	// short one cannot take. It grows with the rows, since the methods that follow it
	// each make a pass over them.
	firstTurn    = 2048
	rowsPerState = 4
	// A core is alike if its weights are within this part of the break item's. Its
	// first turn only has to make states enough to pair ("strongly", "inverse").
	alikeParts        = 6
	firstTurnAlike    = 512
	rowsPerStateAlike = 32
	// A side goes out of turn when it is this many times nearer ("clusters").
	muchNearer = 16
	// Each round of turns has this share of the work of the last. More wastes
	// states while a bound is waiting ("strongly"), and less repeats passes.
	turnPercent = 150

	// The short search gives up at so many states in a stage, or in all ("weakly"). It
	// pairs them first at so many ("subset sum"), and again each time that they double.
	shortStates   = 2048
	shortWork     = 32768
	pairingStates = 64
	statesPerRow  = 64

	// Sorting for a join costs about as much as so many solves, and may take this part
	// of the memory. A capacity then gets the work of about half a solve that needs
	// the other methods. BenchmarkJoinWithStock shows their effect.
	callsBeforeSorting = 3
	sortedParts        = 4
	sortedWork         = 8192

	// The first round affords so many kinds on each side, which is about what an
	// optimum of "uncorrelated" data loses.
	firstKinds = 4

	// A round goes at least this part of the way to a known solution, on a
	// logarithmic scale ("clusters").
	remainingRounds = 3
	// It goes the whole way if that is within this factor, since one round to the
	// end costs less than two ("circle").
	lastRound = 4
	// Thresholds grow slowly again after a round of so many times the last one's work.
	steepRound = 4

	// The break item is staged up to so many copies ("clusters", "circle").
	mostStaged = 64

	// A stage costs about as much as this many states, apart from its own.
	stageStates = 32
	// In the meter's units, a stage and a new search cost this much at the least.
	// Methods that call the engine many times are paced by that.
	stageWork, searchWork = 96, 1024
	// These are the costs of a match with the frontier, and of sorting one kind into place.
	matchStates = 8
	kindStates  = 32
	// A stage looks one kind further ahead for each so many states, and for each
	// so much work before it, as far as to see the end of the tiny items of "clusters".
	workPerKind   = 64
	farKinds      = 512
	statesPerKind = 16

	// Finding the multipliers takes several relaxations. Unless the core is alike,
	// that waits for so much work for each row ("uncorrelated").
	multiplierWork = 4
	// They seldom need half of this many.
	multiplierSteps = 24

	// Once they promise, a Lagrangian search is the likelier to end the solve, and
	// gets the work of several turns ("almost").
	lagrangianTurns = 4
	// Unless the core is alike, pairing with rows gets this part of a turn ("weakly").
	pairingParts = 8

	// A scout first changes so many copies of a kind. It starts when the search takes
	// bundles this many times larger, and widens by the same factor ("large stocks").
	// Any sooner, it only repeats the search of a few kinds with many twins.
	scoutCopies = 2
	scoutAfter  = 32

	// A cluster has at least so many different weights, and its spread is at most
	// this part of the distance to the next. Random weights seldom form one. Looking
	// takes a sort, so it waits for some work for each row. Its search is then the
	// likelier to end the solve, and gets the work of several turns ("clusters").
	leastCluster = 4
	clusterParts = 16
	clusterWork  = 48
	clusterTurns = 8

	// A cell of a residue table costs a fraction of a state, and a table is
	// seldom complete in fewer passes than these ("nearly even").
	cellsPerState = 16
	leastPasses   = 16
	// A break item with fewer copies seldom has enough to spare for that table.
	leastSpare = 8

	// A second frontier pays only when the first has outgrown the cache ("large
	// subset sum"). Building it takes many stages, so it gets a state for each so
	// much work.
	leastHalf   = 4096
	workPerHalf = 8
	// Where pairing is the likeliest way to an optimum, it pays much sooner.
	leastWantedHalf = 256
	// It gets no more than the work of so many stages, since a first frontier that
	// has stopped growing needs no help.
	stagesPerHalf = 16

	// So many copies cost more as states than by Euclid's algorithm.
	leastEuclid = 1024
	// The unbounded engine is asked after so much work for each row.
	leastUnbound = 8

	// After a limit, the greedy solution gets so much work: a few hundredths of a
	// second, which is enough for a million rows.
	greedyWork = 1 << 23
)
