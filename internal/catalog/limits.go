package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// MaxColumns is how many columns one option may name.
const MaxColumns = 64

// A Limit is one bound beside the capacity, as the user gave it.
type Limit struct {
	// Key is the option that gave it.
	Key  string
	Kind LimitKind
	// Column is empty for [OnPieces], and Group for all but [OnOneGroup].
	Column, Group string
	// Sums makes a limit on groups one on a total, and not on pieces. Its Column is then
	// "cost per dept", which is one total of a source that has a column of that very name.
	Sums bool
	// Floor tells whether Bound is the least or the most that is allowed.
	Floor bool
	Bound decimal.Number
	// BoundColumn is the column of the bins that holds a bound for each kind. Bound is then unset.
	BoundColumn string
	// Unset marks a null bound. It limits nothing, but its column is still read,
	// so a join in which only some rows have the limit reads its source once.
	Unset bool
}

// A LimitKind is what a limit bounds.
type LimitKind uint8

const (
	// OnTotal bounds the sum of count times a column.
	OnTotal LimitKind = iota
	// OnPieces bounds the sum of the counts.
	OnPieces
	// OnEveryGroup bounds the pieces of each group of rows with one value in a column.
	OnEveryGroup
	// OnOneGroup bounds the pieces of the rows that have a given value.
	OnOneGroup
)

const floor, ceiling = true, false

// total returns at_most or at_least: {"m3":67}, or m3=67.
func total(key string, isFloor bool, help string) Option {
	return Option{Key: key, Help: help, Repeats: true, split: cutLast, add: func(o *Options, column string, v value) error {
		if _, _, found := cutPer(column); found {
			return o.addQuota(Limit{Key: key, Column: column, Sums: true, Floor: isFloor}, v)
		}
		return o.addLimit(Limit{Key: key, Kind: OnTotal, Column: column, Floor: isFloor}, v)
	}}
}

// addSize takes 67, or "ram" for a column of the bins.
func addSize(o *Options, column string, v value) error {
	size := Limit{Key: "at_most", Kind: OnTotal, Column: column}
	if bound, isNumber := v.amount(); isNumber && bound.Sign() < 0 {
		return fmt.Errorf("the bound on %s is negative", cell.Label(column))
	} else if !isNumber && v.quoted && v.text != "" {
		size.BoundColumn, v = v.text, value{text: "null"}
	}
	return o.addLimit(size, v)
}

// pieces returns min_pieces or max_pieces.
func pieces(key string, isFloor bool, help string) Option {
	return Option{Key: key, Help: help, wants: wantsPieces, set: func(o *Options, v value) bool {
		return o.addLimit(Limit{Key: key, Kind: OnPieces, Floor: isFloor}, v) == nil
	}}
}

const wantsPieces = "a whole number of at least 0"

// quota returns at_most_per or at_least_per: {"club":3, "position":{"GK":1}},
// or club=3 and position=GK:1.
func quota(key string, isFloor bool, help string) Option {
	return Option{Key: key, Help: help, Repeats: true, split: cutFirst, add: func(o *Options, column string, v value) error {
		return o.addQuota(Limit{Key: key, Column: column, Floor: isFloor}, v)
	}}
}

// addQuota takes one bound for every group, or one for each that it names.
func (o *Options) addQuota(limit Limit, v value) error {
	addGroup := func(group string, v value) error {
		limit.Kind, limit.Group = OnOneGroup, group
		return o.addLimit(limit, v)
	}
	switch {
	case v.isObject():
		return members([]byte(v.text), addGroup)
	case v.isFlag() && strings.Contains(v.text, ":"):
		return eachQuota(v.text, addGroup)
	default:
		limit.Kind = OnEveryGroup
		return o.addLimit(limit, v)
	}
}

// eachQuota reads GK:1,DEF:3. A group's name may hold commas or colons, but not
// a comma after a colon.
func eachQuota(text string, add func(group string, v value) error) error {
	for more := true; more; {
		start := strings.IndexByte(text, ':') + 1
		if start == 0 {
			return fmt.Errorf("%s has no bound; write it as in GK:1", cell.Quote(text))
		}
		head, rest, found := strings.Cut(text[start:], ",")
		one := text[:start] + head
		colon := strings.LastIndexByte(one, ':')
		if err := add(strings.TrimSpace(one[:colon]), flagValue(one[colon+1:])); err != nil {
			return err
		}
		text, more = rest, found
	}
	return nil
}

func (o *Options) addLimit(limit Limit, v value) error {
	var ok bool
	limit.Unset = v.isNull()
	limit.Bound, ok = v.amount()
	wants := "a number"
	if limit.Kind != OnTotal && !limit.Sums {
		wants, ok = wantsPieces, ok && limit.Bound.Sign() >= 0 && limit.Bound.IsWholeAt(0)
	}
	if !ok && !limit.Unset {
		return fmt.Errorf("the bound on %s must be %s, not %s", limit.Subject(), wants, v)
	}
	o.Limits = append(o.Limits, limit)
	return nil
}

// Subject returns, for a message, the column and the group that l bounds.
func (l *Limit) Subject() string {
	switch l.Kind {
	case OnPieces:
		return "pieces"
	case OnOneGroup:
		return cell.Label(l.Column) + " " + cell.Quote(l.Group)
	default:
		return cell.Label(l.Column)
	}
}

// A Condition holds for a row whose cell in Column equals one of Values.
type Condition struct {
	Column string
	Values []Literal
}

// A Literal is a value to look for in a column.
type Literal struct {
	Text string
	// IsNumber is set for a JSON number. It equals any text that is that number,
	// whereas two texts must be spelled alike.
	IsNumber bool
	// IsBoolean is set for the text of true or false, which its number follows.
	IsBoolean bool
}

// Number returns the number that the value is or spells.
func (l Literal) Number() (decimal.Number, bool) {
	return value{text: l.Text, quoted: !l.IsNumber}.amount()
}

// Equal reports whether c and d are written alike.
func (c Condition) Equal(d Condition) bool {
	return c.Column == d.Column && slices.Equal(c.Values, d.Values)
}

func addCondition(o *Options, column string, v value) error {
	i := slices.IndexFunc(o.Where, func(c Condition) bool { return c.Column == column })
	if i < 0 {
		i, o.Where = len(o.Where), append(o.Where, Condition{Column: column})
	}
	if v.isArray() {
		return jsonwalk.Array([]byte(v.text), func(element []byte) error { return o.Where[i].allow(jsonValue(element)) })
	}
	return o.Where[i].allow(v)
}

func (c *Condition) allow(v value) error {
	// SQLite stores true as 1, and a JSON source keeps the word.
	truth := slices.Index([]string{"false", "true"}, v.text)
	switch _, isNumber := v.number(); {
	case v.quoted, isNumber:
		c.Values = append(c.Values, Literal{Text: v.text, IsNumber: !v.quoted})
	case truth >= 0:
		c.Values = append(c.Values, Literal{Text: v.text, IsBoolean: true}, Literal{Text: strconv.Itoa(truth), IsNumber: true})
	case !v.isNull():
		return fmt.Errorf("the value for %s must be text, a number or an array of those, not %s", cell.Label(c.Column), v)
	}
	return nil
}

func cutFirst(text string) (column, rest string, ok bool) { return strings.Cut(text, "=") }

// cutLast suits a number after the sign, and so lets a column's name have one.
func cutLast(text string) (column, rest string, ok bool) {
	i := strings.LastIndexByte(text, '=')
	return text[:max(i, 0)], text[i+1:], i >= 0
}
