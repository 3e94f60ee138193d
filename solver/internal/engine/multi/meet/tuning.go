package meet

// These choose how the work is spent, and never the answer. BenchmarkJobs and
// BenchmarkCapacities in cmd/ukpb-bench/internal/limits set them.
const (
	// The first pass lets in so many sources, and aims at so many states in its two
	// lists together. Most problems with groups end there or in the next.
	firstSources, firstStates = 20, 96
	// No pass aims below a unit of profit halved so many times, where costs are only rounding errors.
	leastThresholdBits = 6
	// Each pass has this many times the states of the last. Less repeats more work,
	// and more overshoots further.
	passGrowth = 3
	// No threshold is more than this many times the last.
	boldest = 16
	// About what a pass spends for each state that it aims at.
	workPerState = 200
	// Only a pass of this much work can stall, and a forecast of farAhead times that is no end in sight.
	stallWork, farAhead = 400_000, 100
	// With more axes than this, it is their number that stalls a pass, and not the ties.
	mostStalledAxes = 12
	// Room for more states than this is made in advance only if the last pass came near them.
	roomyStates = 2048
	// The states are indexed in 32 bits.
	mostStates = 1 << 26
	// A pass whose lists repeat themselves ends after making this many times the
	// states that they may hold, so that its work stays in proportion.
	mostRepeats = 16
	// Hashing doubles the cost of a sum. After so many states it goes on only if one
	// in so many sums was a repeat.
	sampleStates, repeatsWorthHashing = 4000, 50

	// From so many states on, the bounds are lifted once if one in so many sums is a repeat.
	liftStates, repeatsWorthLifting = 800, 16

	// A basic column with fewer counts than this does better as a move.
	latticeCounts = 8
	// The join tries about 3 to this power shifts.
	mostLattice = 6
	// The bounds of a basic column this near one of them are kept from the start,
	// since some pair is sure to break them.
	shallowCounts = 64
	// A column with more steps than this is offered in bundles. Their sums repeat, but
	// they can go to both lists.
	bundleSteps = 24

	// A sample of so many states tells how their costs are spread.
	countedStates = 256
	// So many points are compared one by one sooner than split.
	leafPoints = 12
)
