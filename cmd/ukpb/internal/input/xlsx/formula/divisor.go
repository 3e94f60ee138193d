package formula

import "math"

// divisor computes GCD and LCM, which excelize does by subtraction. It reports
// false unless it is given numbers that are not negative.
func divisor(e *Engine, name string, args []operand) (operand, bool) {
	const exact = 1 << 53
	var result float64
	if name == "LCM" {
		result = 1
	}
	for _, o := range args {
		rows, columns := o.size()
		if !e.afford(rows, columns) {
			return operand{Value: unknown}, true
		}
		for i := range rows * columns {
			v := e.at(o, i/columns, i%columns)
			if v.Kind != Number || v.Number < 0 {
				return operand{}, false
			}
			x := math.Trunc(v.Number)
			common := result
			for rest := x; rest != 0; {
				common, rest = rest, math.Mod(common, rest)
			}
			if name == "GCD" {
				result = common
			} else if common != 0 {
				result *= x / common
			}
			if max(x, result) >= exact {
				return operand{Value: unknown}, true
			}
		}
	}
	return operand{Value: number(result)}, len(args) > 0
}
