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
	// The two LPs of a split wait until a turn is this many times the first and an LP, since
	// most problems end sooner. One part in gridShare of that turn looks for a grid.
	splitDelay, gridShare = 4, 8
	// With so few rows, and counts this short, the split by pieces is priced as soon as a
	// turn pays for that.
	quickRows, quickBits = 3, 4
	// A split that gains little is not worth a new start, if the search should end in so many turns.
	nearTurns = 100
	// A fixed total is paid this many times what it can earn.
	steepness = 16
	// A turn of the neighbourhood search has room for so many draws, and the first
	// frees so many pairs of columns.
	drawsPerTurn, firstPairs = 2, 10
	// Its turns are neighbourhoodShare times as short until meeting in the middle stalls,
	// and that method's are then stalledShare times as short.
	neighbourhoodShare, stalledShare = 16, 2
	// The margin of the k best doubles, and grows this much more unless their number has doubled too.
	marginGrowth = 4
	// About what one coordinate costs in Euclid's algorithm on two vectors.
	euclidWork = 32
	// Divisibility tries up to so many combinations of the totals of narrow ranges.
	mostTotals = 256
)
