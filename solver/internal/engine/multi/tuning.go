package multi

// These choose how the work is shared, and never the answer. BenchmarkJobs in
// cmd/ukpb-bench/internal/limits sets them.
const (
	// The first turn is about a tenth of a millisecond, and each round doubles it.
	firstWork, workPercent = 20000, 200
	// The one-limit engines start afresh at each turn, and are nearly always right to
	// ask when they are asked at all. So their turns are this many times as long.
	singleRowShare = 8
	// A method whose forecast is clearLead times its rival's gets a turn that is
	// trailingShare times as short. Forecasts are rough, so it still gets one.
	clearLead, trailingShare = 2, 6
	// A forecast of more turns than this tells nothing.
	farthest = 1e4
	// The two LPs of the cardinality wait until a turn is this many times the first,
	// since most problems end sooner.
	cardinalityDelay = 16
	// About what one coordinate costs in Euclid's algorithm on two vectors.
	euclidWork = 32
	// Divisibility tries up to so many combinations of the totals of narrow ranges.
	mostTotals = 256
)
