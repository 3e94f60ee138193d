package limited

// These constants change the time of a solve, and never its value. Work is
// counted in states, each of a few nanoseconds a stage. The families named are
// those of BenchmarkFamilies.
const (
	// The search's first turn is long enough to end most "uncorrelated" and
	// "weakly" problems alone. It grows with the rows, since the methods that
	// follow it each make a pass over them.
	firstTurn    = 2048
	rowsPerState = 4
	// Each round of turns has this share of the work of the last. More wastes
	// states while a bound is waiting ("strongly"), and less repeats passes.
	turnPercent = 150

	// The first round affords so many kinds on each side, which is about what an
	// optimum of "uncorrelated" data loses.
	firstKinds = 4

	// A stage costs about as much as this many states, apart from its own.
	stageStates = 32
	// So does a match with the frontier, and a kind that is sorted into its place.
	matchStates = 8
	kindStates  = 32
	// A stage looks one kind further ahead for each so many states.
	statesPerKind = 16

	// Finding the multipliers takes a few relaxations, which pays once a turn has
	// a state for each so many rows ("strongly", "almost").
	rowsPerMultiplierState = 4
	// They seldom need half of this many.
	multiplierSteps = 24

	// A cell of a residue table costs a fraction of a state, and a table is
	// seldom complete in fewer layers than these ("nearly even").
	cellsPerState = 4
	leastLayers   = 16

	// A second frontier pays only when the first has outgrown the cache ("large
	// subset sum"). Building it takes many stages, so it gets a state for each so
	// much work.
	leastHalf    = 4096
	workPerHalf  = 8
	leastEuclid  = 1024 // copies that cost more as states than by Euclid's algorithm
	leastUnbound = 8    // work for each row, before the unbounded engine is asked
)
