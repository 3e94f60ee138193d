package formula

import (
	"math"
	"slices"
	"strings"
)

// excelize cannot be stopped and draws on no budget, so what a call demands of it
// is reckoned beforehand.
const (
	// mostSteps bounds an argument that excelize counts up to.
	mostSteps = 10_000_000
	// largestOrder bounds a determinant, for which excelize sums every permutation.
	largestOrder = 9
	// mostValues bounds an array that is written out for excelize, or made by it.
	mostValues = 1 << 18
	// mostWritten bounds the bytes of such an array.
	mostWritten = 1 << 24
	// These are about the bytes that a call takes, with its garbage, for a value of
	// an array, for a cell of a range, and for a byte of its own text.
	valueDemand, cellDemand, textDemand = 2000, 800, 32
)

var (
	// counting functions take time in proportion to any of their arguments.
	counting = strings.Fields("BESSELI BESSELJ BESSELK BESSELY COMBIN COMBINA FACT FACTDOUBLE MULTINOMIAL PERMUT " +
		"POISSON POISSON.DIST BETAINV BETA.INV BINOMDIST BINOM.DIST BINOM.DIST.RANGE BINOM.INV CRITBINOM CHIDIST " +
		"CHISQ.DIST.RT HYPGEOMDIST HYPGEOM.DIST FINV F.INV F.INV.RT NEGBINOMDIST NEGBINOM.DIST")
	// periodAt is where a financial function has the period or date that it counts up to.
	periodAt = map[string]int{
		"IPMT": 1, "PPMT": 1, "ISPMT": 1, "CUMIPMT": 4, "CUMPRINC": 4, "DB": 3, "DDB": 3, "VDB": 4,
		"DURATION": 1, "MDURATION": 1, "PRICE": 1, "YIELD": 1,
	}
)

// An arrayCall is a call that gives an array, which only the library can use.
type arrayCall struct {
	text string
	// rows and columns bound the result.
	rows, columns int
	bytes         int
}

// newArrayCall returns nil for a call that cannot be made.
func newArrayCall(e *Engine, name string, args []operand) *arrayCall {
	c := &arrayCall{rows: 1, columns: 1}
	for _, o := range args {
		rows, columns := extent(o)
		c.rows, c.columns = max(c.rows, rows), max(c.columns, columns)
	}
	switch {
	case name == "TRANSPOSE":
		c.rows, c.columns = c.columns, c.rows
	case name == "MMULT" && len(args) == 2:
		c.rows, _ = extent(args[0])
		_, c.columns = extent(args[1])
	case name == "MUNIT" && len(args) == 1:
		c.rows = max(countIn(e, args[0]), 1)
		c.columns = c.rows
	}
	if c.rows > mostValues/c.columns || isExcessive(e, name, args) {
		return nil
	}
	text, failure := writeCall(e, name, args)
	if failure.failed() {
		return nil
	}
	c.text, c.bytes = text, demand(e, args)+valueDemand*c.rows*c.columns
	return c
}

// extent returns the size of an operand as the library gets it.
func extent(o operand) (rows, columns int) {
	switch {
	case o.call != nil:
		return o.call.rows, o.call.columns
	case o.area.sheet != nil:
		return copiedPart(o.area).size()
	default:
		return o.size()
	}
}

// demand returns about how many bytes the library takes to read some arguments.
// It may repeat a text for each cell, as TEXTJOIN does.
func demand(e *Engine, args []operand) (bytes int) {
	var values, longest int
	for _, o := range args {
		rows, columns := extent(o)
		switch values += rows * columns; {
		case o.call != nil:
			bytes += o.call.bytes
		case o.isSingle():
			longest = max(longest, len(e.single(o).Text))
		case o.array != nil:
			bytes += valueDemand * rows * columns
		default:
			bytes += cellDemand * rows * columns
		}
	}
	const copies = 4
	return bytes + copies*values*longest
}

// isExcessive reports whether a call's result or time is out of all proportion
// to its arguments.
func isExcessive(e *Engine, name string, args []operand) bool {
	textAt := func(i int) string { return e.at(args[i], 0, 0).String() }
	isHuge := func(o operand) bool { return countIn(e, o) > mostSteps }
	if period, ok := periodAt[name]; ok {
		return period < len(args) && isHuge(args[period])
	}
	switch {
	case name == "REPT" && len(args) == 2:
		return countIn(e, args[1]) > maxText/max(len(textAt(0)), 1)
	case name == "SUBSTITUTE" && len(args) == 3:
		return strings.Count(textAt(0), textAt(1))*len(textAt(2)) > maxText
	case (name == "MDETERM" || name == "MINVERSE") && len(args) == 1:
		rows, _ := extent(args[0])
		return rows > largestOrder
	default:
		return slices.Contains(counting, name) && slices.ContainsFunc(args, isHuge)
	}
}

// countIn returns the size of an argument's first number, as far as an int32 holds it.
func countIn(e *Engine, o operand) int {
	return int(min(math.Abs(e.at(o, 0, 0).asNumber().Number), math.MaxInt32))
}
