package formula

import (
	"slices"
	"strings"
)

// call computes a function, here if it can and else in the library.
func (p *parser) call(name string, args []operand) operand {
	if p.stuck {
		return p.giveUp()
	}
	if !slices.ContainsFunc(args, func(o operand) bool { return o.call != nil }) {
		if strings.HasSuffix(name, ".MATH") && len(args) > 1 && args[1] == leftOut {
			args[1].Value = number(1) // the default step, where a blank cell would be 0
		}
		if f, ok := scalars[name]; ok {
			return p.apply(name, f, args...)
		}
		if _, ok := aggregates[name]; ok {
			return operand{Value: aggregate(p.Engine, name, args)}
		}
		if o, ok := p.callOnRanges(name, args); ok {
			return o
		}
	}
	return callLibrary(p.Engine, name, args)
}

// callOnRanges reports false for a call that is left to the library.
func (p *parser) callOnRanges(name string, args []operand) (operand, bool) {
	if _, ok := conditionals[name]; ok {
		return conditional(p.Engine, name, args)
	}
	switch name {
	case "ROW", "COLUMN":
		at := p.here.Address
		if len(args) > 0 {
			at = args[0].area.first
		}
		if len(args) > 0 && (args[0].area.sheet == nil || !args[0].isSingle()) {
			return operand{Value: unknown}, true
		}
		if name == "ROW" {
			return operand{Value: number(float64(at.Row + 1))}, true
		}
		return operand{Value: number(float64(at.Column + 1))}, true
	case "ROWS", "COLUMNS":
		if len(args) != 1 {
			return operand{}, false
		}
		size, columns := args[0].size()
		if name == "COLUMNS" {
			size = columns
		}
		return operand{Value: number(float64(size))}, true
	case "ISREF":
		return operand{Value: truth(len(args) == 1 && args[0].area.sheet != nil)}, true
	case "INDIRECT":
		if len(args) == 1 {
			if o := p.include(p.single(args[0]).Text, Address{}); o.area.sheet != nil {
				return o, true
			}
		}
		return operand{Value: unknown}, true
	case "SUMPRODUCT":
		return operand{Value: sumProduct(p.Engine, args)}, true
	case "INDEX":
		return index(p.Engine, args)
	case "MATCH":
		return match(p.Engine, args)
	case "VLOOKUP", "HLOOKUP":
		return lookUpInTable(p.Engine, args, name == "HLOOKUP")
	case "LOOKUP":
		return lookUpInOrder(p.Engine, args)
	case "XLOOKUP":
		return lookUpByMode(p.Engine, args)
	case "SMALL", "LARGE":
		return kth(p.Engine, name, args)
	case "GCD", "LCM":
		return divisor(p.Engine, name, args)
	case "MEDIAN":
		return median(p.Engine, args)
	case "RANK", "RANK.EQ":
		return rank(p.Engine, args)
	default:
		return operand{}, false
	}
}
