package query

import (
	"bytes"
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
func kindsOf(owner, size string, uncounted, shared *catalog.Doubt) *Function {
	return &Function{owner: owner, doubts: []*catalog.Doubt{catalog.Enabled, catalog.Fleet, shared}, reads: append([]catalog.Column{
		{Role: catalog.Weight, Key: size, Required: true},
		{Role: catalog.Profit, Key: "cost", Alias: "price", Default: noCost.String(), Doubt: catalog.Expense},
		{Role: catalog.MaxCount, Key: "max_count", Doubt: uncounted},
	}, labels...)}
}

// asSource returns the stock or the bins as a source, in which each bare number has
// become an object, and whether they were just one number.
func asSource(p *Problem, v cell.Value) (_ cell.Value, plain bool, err error) {
	f, isText := p.function.second, v.Kind == cell.Text || v.Kind == cell.Blob
	array := bytes.TrimSpace(v.Bytes)
	switch n, fault := readArgument(v); {
	case isText && maybeJSON.Match(v.Bytes):
	case fault != nil && v.Kind == cell.Text && !v.IsBlank():
		return v, false, nil
	case fault != nil:
		return v, false, usageErrorf("%s %s %v; give a %s, a table's name or a JSON array", f.owner, v.Quoted(), fault, f.reads[0].Key)
	case n.Sign() <= 0:
		return v, false, usageErrorf("%s %s is not positive", f.owner, n.Brief())
	case isText: // every digit counts
		array, plain = []byte("["+strconv.Quote(n.String())+"]"), true
	default:
		array, plain = []byte("["+v.String()+"]"), true
	}
	var objects [][]byte
	err = jsonwalk.Array(array, func(element []byte) error {
		if element[0] != '{' {
			element = fmt.Appendf(nil, "{%q:%s}", f.reads[0].Key, element)
		}
		if objects = append(objects, element); len(objects) > binlimit.Kinds {
			return fmt.Errorf("there are more than %d kinds, which is the limit", binlimit.Kinds)
		}
		return checkBar(p, element)
	})
	if err != nil {
		return v, false, usageErrorf("%s: %v", f.owner, err)
	} else if objects == nil {
		return v, false, usageErrorf("%s: the array is empty", f.owner)
	}
	return cell.OfText(slices.Concat([]byte("["), bytes.Join(objects, []byte(",")), []byte("]"))), plain, nil
}

// checkBar refuses a misspelt key in the stock of a cut. Bins may have any, for their other sizes.
func checkBar(p *Problem, object []byte) error {
	if own := p.options.ForSecond(); p.function.second.owner != "stock" || own.Chosen("length")+own.Chosen("cost")+own.Chosen("max_count") != "" {
		return nil
	}
	return jsonwalk.Object(object, func(quoted, _ []byte) error {
		if key := string(jsonwalk.Unquote(quoted)); !slices.Contains([]string{"length", "cost", "price", "max_count"}, key) && !catalog.SameName(key, p.options.Chosen("by")) {
			return fmt.Errorf("unknown key %s; the keys are length, cost and max_count, and the column of %s", cell.Quote(key), p.spell("by", ""))
		}
		return nil
	})
}

func readParts(v cell.Value) ([]Kind, error) {
	n, err := decimal.Read(&v)
	if parts, whole := n.Scaled(0); err == nil && whole && parts >= 1 && parts <= binlimit.Parts {
		return []Kind{{Capacities: []decimal.Number{{}}, max: big.NewInt(parts)}}, nil
	}
	return nil, usageErrorf("parts must be a whole number from 1 to %d, not %s", binlimit.Parts, v.Quoted())
}

func (j *job) readKinds(ctx context.Context, argument cell.Value) (err error) {
	if j.splits() {
		j.kinds, err = readParts(argument)
		return err
	}
	from, plain, err := asSource(j.problem, argument)
	if err != nil {
		return err
	}
	// A join may give each row another capacity, and reading it as a source would double the cost of a small call.
	if o := &j.problem.options; plain && !j.optional && o.Second == nil && o.Ignore == nil && o.Limits == nil {
		capacity, _ := readArgument(argument)
		j.kinds = []Kind{{Capacities: []decimal.Number{capacity}, Cost: decimal.New(1, 0)}}
		return nil
	}
	q, err := j.problem.readSecond(ctx, from)
	if err == nil {
		j.second, j.priced = q.table, j.cuts() && !plain
		err = j.takeKinds(q, plain)
	}
	switch {
	case errors.Is(err, ErrNoSource):
		return usageErrorf("%s %s is not a number, and no table or view has that name", j.problem.function.second.owner, argument.Quoted())
	case jsonArray.Match(from.Bytes) && errors.As(err, new(source.Error)): // the fault is in the argument itself
		return &kindError{errors.Join(ErrUsage, err), err.Error()}
	default:
		return err
	}
}

func (j *job) takeKinds(q *Problem, plain bool) (err error) {
	table, by := q.table, j.problem.options.Chosen("by")
	if table.Len() > binlimit.Kinds {
		return table.Blame(fmt.Errorf("there are %d kinds, and the limit is %d; give equal ones one row and a max_count", table.Len(), binlimit.Kinds))
	}
	for _, d := range table.Doubtful() {
		if d.Kind == catalog.Apart && slices.ContainsFunc(j.problem.options.Where, func(c catalog.Condition) bool { return catalog.SameName(c.Column, d.Name) }) {
			return table.Blame(fmt.Errorf("%s chooses only the pieces, and the stock has %s too; to keep each to its own stock, pass %s; otherwise pass %s",
				j.problem.spell("where", ""), cell.Label(d.Name), q.spell("by", d.Name), q.spell("ignore", d.Name)))
		}
	}
	unpriced, anyPrice := -1, false
	for row := range table.Len() {
		k := Kind{Name: table.Name(row), Capacities: []decimal.Number{table.Weight(row)}, Cost: table.Profit(row)}
		if !plain {
			k.ID = table.ID(row)
		}
		if counts := table.Stock(); counts != nil && counts[row].Max != nil {
			k.max = counts[row].Max
		} else if j.optional {
			k.max = one
		}
		if usual := j.usualCost(&k, plain); k.Cost.Sub(noCost).Sign() == 0 {
			k.Cost, unpriced = usual, row
		} else { // a free leftover has no price
			j.priced, anyPrice = true, anyPrice || k.Cost.Sign() > 0 && k.Cost.Sub(usual).Sign() != 0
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

func (j *job) usualCost(k *Kind, plain bool) decimal.Number {
	switch {
	case j.optional:
		return decimal.Number{}
	case j.cuts() && !plain:
		return k.Capacities[0]
	default:
		return decimal.New(1, 0)
	}
}
