package query

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// A stock is the second argument of cut.
type stock struct {
	bars []bar
	// priced is set for an array, whose objective is a cost and not a count.
	priced bool
}

type bar struct {
	length, cost decimal.Number
	max          *big.Int
	// priced is set unless the length stands in for the cost.
	priced bool
}

func checkStock(_ *Problem, v cell.Value) error {
	_, err := readStock(v)
	return err
}

func readStock(v cell.Value) (stock, error) {
	if (v.Kind == cell.Text || v.Kind == cell.Blob) && maybeJSON.Match(v.Bytes) {
		bars, err := readBars(bytes.TrimSpace(v.Bytes))
		if err != nil {
			return stock{}, usageErrorf("stock: %v", err)
		}
		return stock{bars, true}, nil
	}
	length, err := decimal.Read(&v)
	switch {
	case err != nil:
		return stock{}, usageErrorf("stock %s %v; give a length, or %s", v.Quoted(), err, stockForm)
	case length.Sign() <= 0:
		return stock{}, usageErrorf("stock %s is not positive", length.Brief())
	}
	return stock{bars: []bar{{length: length, cost: decimal.New(1, 0)}}}, nil
}

const stockForm = `a JSON array such as [{"length":6000, "cost":45.5, "max_count":20}]`

func readBars(array []byte) (bars []bar, err error) {
	var fault error
	err = jsonwalk.Array(array, func(element []byte) error {
		if len(bars) == binlimit.Kinds {
			fault = fmt.Errorf("there are more than %d kinds, which is the limit", binlimit.Kinds)
		} else if b, err := readBar(element); err != nil {
			fault = fmt.Errorf("element %d: %w", len(bars)+1, err)
		} else {
			bars = append(bars, b)
		}
		return fault
	})
	switch {
	case fault != nil:
		return nil, fault
	case err != nil:
		return nil, fmt.Errorf("%s is not %s", cell.Quote(array), stockForm)
	case len(bars) == 0:
		return nil, errors.New("the array is empty")
	}
	// A length is no measure of cost beside a price. A free leftover has no price.
	unpriced := slices.IndexFunc(bars, func(b bar) bool { return !b.priced })
	if unpriced >= 0 && slices.ContainsFunc(bars, func(b bar) bool { return b.cost.Sign() > 0 && b.cost.Sub(b.length).Sign() != 0 }) {
		return nil, fmt.Errorf("element %d has no cost, and others have; give it one, which is 0 for a leftover", unpriced+1)
	}
	return bars, nil
}

// readBar reads an object, or a bare length.
func readBar(element []byte) (b bar, err error) {
	var seen []string
	member := func(quoted, value []byte) error {
		key := string(jsonwalk.Unquote(quoted))
		switch {
		case key != "length" && key != "cost" && key != "max_count":
			return fmt.Errorf("unknown key %s; the keys are length, cost and max_count", cell.Quote(key))
		case slices.Contains(seen, key):
			return fmt.Errorf("%s is given twice", key)
		}
		if seen = append(seen, key); string(value) == "null" {
			return nil
		}
		read := decimal.Written
		if value[0] == '"' { // as json_object writes a number that was imported as text
			value, read = jsonwalk.Unquote(value), cell.OfText
		}
		if len(bytes.TrimSpace(value)) == 0 {
			return nil
		}
		b.priced = b.priced || key == "cost"
		return b.set(key, value, read(value))
	}
	if element[0] == '{' {
		err = jsonwalk.Object(element, member)
	} else {
		err = member([]byte(`"length"`), element)
	}
	if err == nil && b.length.Sign() == 0 {
		err = errors.New("there is no length")
	}
	if !b.priced {
		b.cost = b.length
	}
	return b, err
}

func (b *bar) set(key string, text []byte, v cell.Value) error {
	n, err := decimal.Read(&v)
	switch {
	case err != nil:
		return fmt.Errorf("%s %s %w", key, cell.Quote(text), err)
	case jsonwalk.IsInfinity(text):
		return fmt.Errorf("%s %w", key, decimal.ErrInfinite)
	case key == "length" && n.Sign() <= 0:
		return fmt.Errorf("length %s is not positive", n.Brief())
	case n.Sign() < 0:
		return fmt.Errorf("%s %s is negative", key, n.Brief())
	case key == "length":
		b.length = n
	case key == "cost":
		b.cost = n
	case !n.IsWholeAt(0):
		return fmt.Errorf("max_count %s is not a whole number", n.Brief())
	default:
		b.max = n.Floor(new(big.Int), 0)
	}
	return nil
}

func (s stock) longest() decimal.Number {
	return slices.MaxFunc(s.bars, func(a, b bar) int { return a.length.Sub(b.length).Sign() }).length
}

// A unit is the least scale that makes each of some numbers whole.
type unit struct {
	decimal.Scale
	finest decimal.Number
}

func (u *unit) admit(n decimal.Number) {
	if n.Scale().Places() > u.Places() || u.finest.Sign() == 0 && !u.Holds(n) {
		u.finest = n
	}
	u.Scale = u.Join(n.Scale())
}

// whole returns n in the unit, which must give it no more digits than the solver takes.
func (u unit) whole(what string, n decimal.Number) (int64, error) {
	x, fits := u.Int64(n)
	switch {
	case fits && x <= binlimit.Size:
		return x, nil
	case u.Scale == decimal.Scale{}:
		return 0, usageErrorf("%s %s is above 5e17, which is the limit; use a larger unit", what, n.Brief())
	default:
		return 0, usageErrorf("%s %s is above 5e17 in units of the last digit of %s, which is the limit; use round()", what, n.Brief(), u.finest.Brief())
	}
}
