package query

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// A Kind is one of bar or bin, or the parts of a split.
type Kind struct {
	ID, Name cell.Value
	// Capacities has one for each size. A part has none for the weight, and holds 0 there.
	Capacities []decimal.Number
	Cost       decimal.Number

	max *big.Int
	// hasCost is set unless Cost is the default.
	hasCost bool
	// by is the kind's value for that option, and family its number, or 0 if it is blank.
	by     cell.Value
	family int
}

// isSource tells whether the second argument is read like the first. Cut reads its
// own JSON, in which objects and bare lengths may be mixed.
func (j *job) isSource(v cell.Value) bool {
	_, err := decimal.Parse(bytes.TrimSpace(v.Bytes))
	switch {
	case j.splits(), v.Kind != cell.Text && v.Kind != cell.Blob:
		return false
	case maybeJSON.Match(v.Bytes):
		return !j.cuts() && jsonArray.Match(v.Bytes)
	default:
		return v.Kind == cell.Text && err != nil && !v.IsBlank()
	}
}

func (j *job) readKinds(ctx context.Context, v cell.Value) (err error) {
	p := j.problem
	if j.isSource(v) {
		err = j.readSource(ctx, v)
	} else if err = j.readLiteral(v); err == nil {
		err = p.checkIgnored(nil)
	}
	for k := 0; k < len(j.kinds) && err == nil; k++ {
		kind := &j.kinds[k]
		switch {
		case kind.hasCost, j.optional, j.splits():
		case j.cuts() && j.priced:
			kind.Cost = kind.Capacities[0]
		default:
			kind.Cost = decimal.New(1, 0)
		}
		if j.optional && kind.max == nil {
			kind.max = one
		}
		if by := p.options.Chosen("by"); !kind.by.IsBlank() {
			kind.family, err = j.families.of(kind.by)
		} else if by != "" && j.cuts() && kind.max != nil {
			err = fmt.Errorf("it has a max_count but no %s, so each value could use it up; give it one", cell.Label(by))
		}
		if err != nil && j.second != nil {
			return j.second.BlameRow(k, err)
		} else if err != nil {
			return usageErrorf("%s: element %d: %v", p.function.Arguments[1], k+1, err)
		}
	}
	return err
}

func (j *job) readSource(ctx context.Context, v cell.Value) error {
	q, err := j.problem.readSecond(ctx, v)
	if errors.Is(err, ErrNoSource) {
		return usageErrorf("%s %s is not a number, and no table or view has that name", j.problem.function.Arguments[1], v.Quoted())
	} else if err != nil {
		return err
	}
	table := q.table
	if table.Len() > binlimit.Kinds {
		return table.Blame(fmt.Errorf("there are %d kinds, and the limit is %d; give equal ones one row and a max_count", table.Len(), binlimit.Kinds))
	}
	for _, d := range table.Doubtful() {
		if d.Kind == catalog.Apart && slices.ContainsFunc(j.problem.options.Where, func(c catalog.Condition) bool { return catalog.SameName(c.Column, d.Name) }) {
			return table.Blame(fmt.Errorf("%s chooses only the pieces, and the stock has %s too; to keep each to its own stock, pass %s; otherwise pass %s",
				j.problem.spell("where", ""), cell.Label(d.Name), q.spell("by", d.Name), q.spell("ignore", d.Name)))
		}
	}
	hasCost := table.Column(catalog.Profit)+q.options.Chosen("cost") != ""
	j.second, j.priced = table, hasCost || j.cuts()
	for row := range table.Len() {
		k := Kind{ID: table.ID(row), Name: table.Name(row), Capacities: []decimal.Number{table.Weight(row)}, hasCost: hasCost, by: table.Family(row)}
		if counts := table.Stock(); counts != nil {
			k.max = counts[row].Max
		}
		if hasCost {
			k.Cost = table.Profit(row)
		}
		if j.kinds = append(j.kinds, k); k.Cost.Sign() < 0 {
			return table.BlameRow(row, fmt.Errorf("cost %s is negative", k.Cost.Brief()))
		} else if j.cuts() && k.Capacities[0].Sign() == 0 {
			return table.BlameRow(row, errors.New("length 0 is not positive"))
		}
	}
	return nil
}

// readLiteral reads a number of parts, a capacity, or an array.
func (j *job) readLiteral(v cell.Value) error {
	argument := j.problem.function.Arguments[1]
	if !j.splits() && (v.Kind == cell.Text || v.Kind == cell.Blob) && maybeJSON.Match(v.Bytes) {
		if err := j.readArray(bytes.TrimSpace(v.Bytes)); err != nil {
			return usageErrorf("%s: %v", argument, err)
		}
		return nil
	}
	n, err := readArgument(v)
	parts, _ := n.Scaled(0)
	switch {
	case j.splits() && (err != nil || !n.IsWholeAt(0) || parts < 1 || parts > binlimit.Parts):
		return usageErrorf("parts must be a whole number from 1 to %d, not %s", binlimit.Parts, v.Quoted())
	case j.splits():
		j.kinds = []Kind{{Capacities: []decimal.Number{{}}, max: big.NewInt(parts)}}
	case err != nil:
		return usageErrorf("%s %s %v; give a %s, the name of a table, or %s", argument, v.Quoted(), err, j.size, j.arrayForm())
	case n.Sign() <= 0:
		return usageErrorf("%s %s is not positive", argument, n.Brief())
	default:
		j.kinds = []Kind{{Capacities: []decimal.Number{n}}}
	}
	return nil
}

func (j *job) arrayForm() string {
	return `a JSON array such as [{"` + j.size + `":6000, "cost":45.5, "max_count":20}]`
}

func (j *job) readArray(array []byte) error {
	var fault error
	err := jsonwalk.Array(array, func(element []byte) error {
		if len(j.kinds) == binlimit.Kinds {
			fault = fmt.Errorf("there are more than %d kinds, which is the limit", binlimit.Kinds)
		} else if k, err := j.readElement(element); err != nil {
			fault = fmt.Errorf("element %d: %w", len(j.kinds)+1, err)
		} else {
			j.kinds, j.priced = append(j.kinds, k), j.priced || k.hasCost || j.cuts()
		}
		return fault
	})
	switch {
	case fault != nil:
		return fault
	case err != nil:
		return fmt.Errorf("%s is not %s", cell.Quote(array), j.arrayForm())
	case len(j.kinds) == 0:
		return errors.New("the array is empty")
	}
	// A default is no measure of cost beside a price. A free leftover has no price.
	unpriced := slices.IndexFunc(j.kinds, func(k Kind) bool { return !k.hasCost })
	if unpriced >= 0 && slices.ContainsFunc(j.kinds, func(k Kind) bool { return k.Cost.Sign() > 0 && (!j.cuts() || k.Cost.Sub(k.Capacities[0]).Sign() != 0) }) {
		return fmt.Errorf("element %d has no cost, and others have; give it one, which is 0 for a leftover", unpriced+1)
	}
	return nil
}

// readElement reads an object, or a bare capacity.
func (j *job) readElement(element []byte) (k Kind, err error) {
	var seen []string
	k.ID = cell.OfInt(int64(len(j.kinds) + 1))
	member := func(quoted, value []byte) error {
		key := string(jsonwalk.Unquote(quoted))
		isBy := key != "" && strings.EqualFold(key, j.problem.options.Chosen("by"))
		switch {
		case key != j.size && key != "cost" && key != "max_count" && !isBy:
			return fmt.Errorf("unknown key %s; the keys are %s, cost and max_count, and the column of %s", cell.Quote(key), j.size, j.problem.spell("by", ""))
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
		if isBy {
			k.by = read(slices.Clone(value))
		} else if len(bytes.TrimSpace(value)) > 0 {
			return k.set(key, value, read(value))
		}
		return nil
	}
	if element[0] == '{' {
		err = jsonwalk.Object(element, member)
	} else {
		err = member([]byte(`"`+j.size+`"`), element)
	}
	if err == nil && k.Capacities == nil {
		err = errors.New("there is no " + j.size)
	}
	return k, err
}

func (k *Kind) set(key string, text []byte, v cell.Value) error {
	n, err := decimal.Read(&v)
	switch isSize := key != "cost" && key != "max_count"; {
	case err != nil:
		return fmt.Errorf("%s %s %w", key, cell.Quote(text), err)
	case jsonwalk.IsInfinity(text):
		return fmt.Errorf("%s %w", key, decimal.ErrInfinite)
	case isSize && n.Sign() <= 0:
		return fmt.Errorf("%s %s is not positive", key, n.Brief())
	case n.Sign() < 0:
		return fmt.Errorf("%s %s is negative", key, n.Brief())
	case isSize:
		k.Capacities = []decimal.Number{n}
	case key == "cost":
		k.Cost, k.hasCost = n, true
	case !n.IsWholeAt(0):
		return fmt.Errorf("max_count %s is not a whole number", n.Brief())
	default:
		k.max = n.Floor(new(big.Int), 0)
	}
	return nil
}
