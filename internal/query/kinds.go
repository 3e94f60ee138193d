package query

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
	"github.com/ukpb/ukpb/internal/source"
)

// A Kind is one of bar or bin, or the parts of a split.
type Kind struct {
	ID, Name cell.Value
	// Capacities has one for each size. A part has none for the weight, and holds 0 there.
	Capacities []decimal.Number
	Cost       decimal.Number

	max *big.Int
	// family numbers the kind's value for the option by, and is 0 if that is blank.
	family int
}

// noCost stands in for a blank or a missing cost.
var noCost = decimal.New(-1, 18)

// kindsOf says how to read a source of bars or bins.
func kindsOf(size string, uncounted, shared *catalog.Doubt) *Function {
	return &Function{doubts: []*catalog.Doubt{catalog.Enabled, catalog.Fleet, shared}, reads: append([]catalog.Column{
		{Role: catalog.Weight, Key: size, Required: true},
		{Role: catalog.Profit, Key: "cost", Alias: "price", Default: noCost.String(), Doubt: catalog.Expense},
		{Role: catalog.MaxCount, Key: "max_count", Doubt: uncounted},
	}, labels...)}
}

// acceptKinds makes the stock or the bins a source, in which each bare number has become an object.
func acceptKinds(p *Problem, v cell.Value) (err error) {
	owner, size := p.function.Arguments[1], p.function.second.reads[0].Key
	isText, array := v.Kind == cell.Text || v.Kind == cell.Blob, bytes.TrimSpace(v.Bytes)
	p.second = v
	switch p.amount, err = readArgument(v); {
	case isText && maybeJSON.Match(v.Bytes):
	case err != nil && v.Kind == cell.Text && !v.IsBlank():
		return nil
	case err != nil:
		return usageErrorf("%s %s %v; give a %s, a table's name or a JSON array", owner, v.Quoted(), err, size)
	case p.amount.Sign() <= 0:
		return usageErrorf("%s %s is not positive", owner, p.amount.Brief())
	case isText: // every digit counts
		array = []byte("[" + strconv.Quote(p.amount.String()) + "]")
	default:
		array = []byte("[" + v.String() + "]")
	}
	var objects [][]byte
	err = jsonwalk.Array(array, func(element []byte) error {
		if element[0] != '{' {
			element = fmt.Appendf(nil, "{%q:%s}", size, element)
		}
		if objects = append(objects, element); len(objects) > binlimit.Kinds {
			return fmt.Errorf("there are more than %d kinds, which is the limit", binlimit.Kinds)
		}
		return checkBar(p, element)
	})
	if err == nil && objects == nil {
		err = errors.New("the array is empty")
	}
	if p.second = cell.OfText(fmt.Appendf(nil, "[%s]", bytes.Join(objects, []byte(",")))); err != nil {
		return usageErrorf("%s: %v", owner, err)
	}
	return nil
}

// checkBar refuses a misspelt key in the stock of a cut. Bins may have any, for their other sizes.
func checkBar(p *Problem, object []byte) error {
	if own := p.options.ForSecond(); p.function.Arguments[1] != "stock" || own.Chosen("length")+own.Chosen("cost")+own.Chosen("max_count") != "" {
		return nil
	}
	return jsonwalk.Object(object, func(quoted, _ []byte) error {
		if key := string(jsonwalk.Unquote(quoted)); !slices.Contains([]string{"length", "cost", "price", "max_count"}, key) && !catalog.SameName(key, p.options.Chosen("by")) {
			return fmt.Errorf("unknown key %s; the keys are length, cost and max_count, and the column of %s", cell.Quote(key), p.Spell("by", ""))
		}
		return nil
	})
}

func acceptParts(p *Problem, v cell.Value) (err error) {
	p.amount, err = decimal.Read(&v)
	if parts, whole := p.amount.Scaled(0); err != nil || !whole || parts < 1 || parts > binlimit.Parts {
		return usageErrorf("parts must be a whole number from 1 to %d, not %s", binlimit.Parts, v.Quoted())
	}
	return nil
}

func (j *job) readKinds(ctx context.Context) (err error) {
	plain := j.amount.Sign() > 0
	if o := &j.options; j.splits() {
		j.kinds = []Kind{{Capacities: []decimal.Number{{}}, max: j.amount.Floor(new(big.Int), 0)}}
		return nil
	} else if plain && !j.optional && o.Second == nil && o.Ignore == nil && o.Limits == nil {
		// A join may give each row another capacity, and reading it as a source would double the cost of a small call.
		j.kinds = []Kind{{Capacities: []decimal.Number{j.amount}, Cost: decimal.New(1, 0)}}
		return nil
	}
	if j.stock, err = j.readSecond(ctx); err == nil {
		err = j.takeKinds(plain)
	}
	switch {
	case errors.Is(err, ErrNoSource):
		return usageErrorf("%s %s is not a number, and no table or view has that name", j.function.Arguments[1], j.second.Quoted())
	case jsonArray.Match(j.second.Bytes) && errors.As(err, new(source.Error)): // the fault is in the argument itself
		return &kindError{errors.Join(ErrUsage, err), err.Error()}
	default:
		return err
	}
}

func (j *job) takeKinds(plain bool) (err error) {
	table, by := j.stock, j.options.Chosen("by")
	if table.Len() > binlimit.Kinds {
		return table.Blame(fmt.Errorf("there are %d kinds, and the limit is %d; give equal ones one row and a max_count", table.Len(), binlimit.Kinds))
	}
	unpriced, anyPrice := -1, false
	j.priced = j.cuts() && !plain
	for row := range table.Len() {
		k := Kind{Name: table.Name(row), Capacities: []decimal.Number{table.Weight(row)}, Cost: table.Profit(row), max: table.Max(row)}
		if !plain {
			k.ID = table.ID(row)
		}
		usual := decimal.New(1, 0)
		if j.optional {
			usual, k.max = decimal.Number{}, cmp.Or(k.max, one)
		} else if j.cuts() && !plain {
			usual = table.Weight(row)
		}
		if k.Cost.Cmp(noCost) == 0 {
			k.Cost, unpriced = usual, row
		} else { // a free leftover has no price
			j.priced, anyPrice = true, anyPrice || k.Cost.Sign() > 0 && k.Cost.Cmp(usual) != 0
		}
		if value := table.Family(row); !value.IsBlank() {
			k.family, err = j.families.of(table, row)
		}
		switch j.kinds = append(j.kinds, k); {
		case err != nil:
			return err
		case k.Cost.Sign() < 0:
			return table.BlameRow(row, fmt.Errorf("cost %s is negative", k.Cost.Brief()))
		case j.cuts() && k.Capacities[0].Sign() == 0:
			return table.BlameRow(row, errors.New("length 0 is not positive"))
		case j.cuts() && by != "" && k.family == 0 && k.max != nil:
			return table.BlameRow(row, fmt.Errorf("it has a max_count but no %s, so each value could use it up; give it one", cell.Label(by)))
		case unpriced >= 0 && anyPrice: // a default is no measure of cost beside a price
			return table.BlameRow(unpriced, errors.New("it has no cost, and others have; give it one, which is 0 for a leftover"))
		}
	}
	return nil
}
