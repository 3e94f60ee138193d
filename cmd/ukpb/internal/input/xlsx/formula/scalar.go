package formula

import (
	"math"
	"slices"
)

// maxText is the most that a cell holds, at four bytes a character.
const maxText = 4 * 32767

var operators = [...]struct {
	sign    string
	rank    int
	compute scalar
}{
	{"^", 5, arithmetic(2, math.NaN(), power)},
	{"*", 4, arithmetic(2, math.NaN(), func(x, y float64) float64 { return x * y })},
	{"/", 4, divide},
	{"+", 3, arithmetic(2, math.NaN(), add)},
	{"-", 3, subtract},
	{"&", 2, strict(concatenate)},
	{"<>", 1, comparison(-1, 1)},
	{"<=", 1, comparison(-1, 0)},
	{">=", 1, comparison(0, 1)},
	{"<", 1, comparison(-1)},
	{">", 1, comparison(1)},
	{"=", 1, comparison(0)},
}

var (
	subtract = arithmetic(2, math.NaN(), func(x, y float64) float64 { return add(x, -y) })
	divide   = division(func(x, y float64) float64 { return x / y })
)

// scalars are the functions of single values that are computed here.
var scalars = map[string]scalar{
	"ABS":             arithmetic(1, 0, func(x, _ float64) float64 { return math.Abs(x) }),
	"ROUND":           toPlaces(math.Round),
	"ROUNDDOWN":       toPlaces(math.Trunc),
	"TRUNC":           toPlaces(math.Trunc),
	"ROUNDUP":         toPlaces(awayFromZero),
	"INT":             toPlaces(math.Floor),
	"EVEN":            arithmetic(1, 2, func(x, step float64) float64 { return multiple(x, step, awayFromZero) }),
	"ODD":             arithmetic(1, 2, func(x, step float64) float64 { return math.Copysign(multiple(math.Abs(x)+1, step, math.Ceil)-1, x) }),
	"FLOOR":           toSignedStep(math.Floor),
	"CEILING":         toSignedStep(math.Ceil),
	"MROUND":          toSignedStep(math.Round),
	"FLOOR.MATH":      toStep(math.Floor, math.Trunc),
	"FLOOR.PRECISE":   toStep(math.Floor, math.Floor),
	"CEILING.MATH":    toStep(math.Ceil, awayFromZero),
	"CEILING.PRECISE": toStep(math.Ceil, math.Ceil),
	"ISO.CEILING":     toStep(math.Ceil, math.Ceil),
	"QUOTIENT":        division(func(x, y float64) float64 { return math.Trunc(shown(x / y)) }),
	"MOD":             division(func(x, y float64) float64 { return add(x, -multiple(x, y, math.Floor)) }),

	"NOT":    predicate(func(x float64) bool { return x == 0 }),
	"ISEVEN": predicate(func(x float64) bool { return !isOdd(x) }),
	"ISODD":  predicate(isOdd),

	"IF":       choose,
	"IFS":      firstTrue,
	"CHOOSE":   pick,
	"SWITCH":   firstEqual,
	"IFERROR":  catch(isFault),
	"IFNA":     catch(isNotAvailable),
	"ISERROR":  test(isFault),
	"ISERR":    test(func(v Value) bool { return isFault(v) && !isNotAvailable(v) }),
	"ISNA":     test(isNotAvailable),
	"ISBLANK":  test(func(v Value) bool { return v.Kind == Blank }),
	"ISNUMBER": test(func(v Value) bool { return v.Kind == Number }),
	"ISTEXT":   test(func(v Value) bool { return v.Kind == Text }),

	"CONCATENATE": strict(concatenate),
}

// strict passes on the first argument that has failed.
func strict(f scalar) scalar {
	return func(args []Value) Value {
		if at := slices.IndexFunc(args, Value.failed); at >= 0 {
			return args[at]
		}
		return f(args)
	}
}

// arithmetic takes two numbers, or one if least is 1 and y has a default.
func arithmetic(least int, y float64, f func(x, y float64) float64) scalar {
	return numeric(func(args []Value) Value {
		switch {
		case len(args) < least || len(args) > 2:
			return unknown
		case len(args) == 1:
			return number(f(args[0].Number, y))
		default:
			return number(f(args[0].Number, args[1].Number))
		}
	})
}

func numeric(f scalar) scalar {
	f = strict(f)
	return func(args []Value) Value {
		for i := range args {
			args[i] = args[i].asNumber()
		}
		return f(args)
	}
}

func division(f func(x, y float64) float64) scalar {
	divide := arithmetic(2, math.NaN(), f)
	return numeric(func(args []Value) Value {
		if len(args) == 2 && args[1].Number == 0 {
			return byZero
		}
		return divide(args)
	})
}

// add gives 0 where the terms cancel in 15 digits, as a spreadsheet does.
func add(x, y float64) float64 {
	if sum := x + y; math.Abs(sum) > 1e-14*math.Abs(x) || shown(x) != -shown(y) {
		return sum
	}
	return 0
}

// power has no value for 0^0, as a spreadsheet has none.
func power(x, y float64) float64 {
	if x == 0 && y == 0 {
		return math.NaN()
	}
	return math.Pow(x, y)
}

func awayFromZero(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) }

// multiple rounds x to a multiple of step.
func multiple(x, step float64, round func(float64) float64) float64 {
	if step == 0 {
		return 0
	}
	return shown(round(shown(x/step)) * step)
}

func toPlaces(round func(float64) float64) scalar {
	return arithmetic(1, 0, func(x, places float64) float64 {
		return multiple(x, math.Pow10(-int(max(-100, min(places, 100)))), round)
	})
}

func toSignedStep(round func(float64) float64) scalar {
	return arithmetic(1, 1, func(x, step float64) float64 {
		if x > 0 && step < 0 {
			return math.NaN()
		}
		return multiple(x, step, round)
	})
}

// toStep rounds the other way if there is a third argument that is not 0.
func toStep(round, other func(float64) float64) scalar {
	return numeric(func(args []Value) Value {
		rounding := round
		if len(args) == 3 && args[2].Number != 0 && args[0].Number < 0 {
			rounding = other
		}
		return arithmetic(1, 1, func(x, step float64) float64 { return multiple(x, math.Abs(step), rounding) })(args[:min(2, len(args))])
	})
}

func concatenate(args []Value) Value {
	joined := ""
	for _, v := range args {
		if joined += v.String(); len(joined) > maxText {
			return badValue
		}
	}
	return text(joined)
}

func comparison(orders ...int) scalar {
	return strict(func(args []Value) Value { return truth(slices.Contains(orders, compare(args[0], args[1]))) })
}

func choose(args []Value) Value {
	switch {
	case len(args) < 2 || len(args) > 3 || args[0].Kind == Text:
		return unknown
	case args[0].failed():
		return args[0]
	case args[0].Number != 0:
		return args[1]
	case len(args) == 3:
		return args[2]
	default:
		return truth(false)
	}
}

func firstTrue(args []Value) Value {
	for ; len(args) >= 2; args = args[2:] {
		if condition := args[0]; condition.Kind == Text || condition.failed() || condition.Number != 0 {
			return choose(args[:2])
		}
	}
	return notAvailable
}

func pick(args []Value) Value {
	if len(args) == 0 {
		return unknown
	}
	switch n := args[0].asNumber(); {
	case n.failed():
		return n
	case n.Number < 1 || n.Number >= float64(len(args)):
		return badValue
	default:
		return args[int(n.Number)]
	}
}

func firstEqual(args []Value) Value {
	if len(args) < 3 {
		return unknown
	}
	var branches []Value
	for pair := range slices.Chunk(args[1:], 2) {
		if len(pair) == 1 { // the default
			return firstTrue(append(branches, truth(true), pair[0]))
		}
		branches = append(branches, comparison(0)([]Value{args[0], pair[0]}), pair[1])
	}
	return firstTrue(branches)
}

func predicate(holds func(x float64) bool) scalar {
	return numeric(func(args []Value) Value {
		if len(args) != 1 {
			return unknown
		}
		return truth(holds(args[0].Number))
	})
}

func isOdd(x float64) bool { return math.Mod(math.Trunc(shown(x)), 2) != 0 }

func isFault(v Value) bool { return v.Kind == Fault }

func isNotAvailable(v Value) bool { return v == notAvailable }

func catch(caught func(Value) bool) scalar {
	return func(args []Value) Value {
		switch {
		case len(args) != 2:
			return unknown
		case caught(args[0]):
			return args[1]
		default:
			return args[0]
		}
	}
}

func test(holds func(Value) bool) scalar {
	return func(args []Value) Value {
		if len(args) != 1 || args[0].Kind == Unknown {
			return unknown
		}
		return truth(holds(args[0]))
	}
}
