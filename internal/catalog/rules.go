package catalog

import (
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// Pairs are rules between rows, as the user gave them: a column that lists other
// rows' ids, or else a JSON array of pairs of ids. The zero value is none.
type Pairs struct {
	// Key is the option that gave them.
	Key, Column string
	array       string
}

// pairs returns requires or excludes.
func pairs(key, help string, field func(*Options) *Pairs) Option {
	return Option{Key: key, Help: help, wants: "the name of a column, or an array of pairs of ids such as [[3,7]]", set: func(o *Options, v value) bool {
		if !v.isArray() && (!v.isFlag() || !strings.HasPrefix(v.text, "[")) {
			*field(o) = Pairs{Key: KeyOf(key), Column: v.text}
			return v.quoted && v.text != ""
		}
		*field(o) = Pairs{Key: KeyOf(key), array: v.text}
		return field(o).Each(func(_, _ Literal) error { return nil }) == nil
	}}
}

// Each visits the pairs of an array.
func (p *Pairs) Each(visit func(first, second Literal) error) error {
	if p.array == "" {
		return nil
	}
	var ids []Literal
	return jsonwalk.Array([]byte(p.array), func(pair []byte) (err error) {
		if ids, err = AppendIDs(ids[:0], pair); err != nil || len(ids) != 2 {
			return fmt.Errorf("%s is no pair of ids", jsonValue(pair))
		}
		return visit(ids[0], ids[1])
	})
}

// AppendIDs appends the texts and numbers of a JSON array.
func AppendIDs(ids []Literal, array []byte) ([]Literal, error) {
	err := jsonwalk.Array(array, func(element []byte) error {
		v := jsonValue(element)
		if _, isNumber := v.number(); !isNumber && !v.quoted {
			return fmt.Errorf("%s is no id", v)
		}
		ids = append(ids, Literal{Text: v.text, IsNumber: !v.quoted})
		return nil
	})
	return ids, err
}

// addFeePer takes "shipping" or 25 for a column of groups.
func addFeePer(o *Options, column string, v value) error {
	choice := choiceOf(v)
	if choice != (choiceOfColumn{}) {
		o.feesPer = append(o.feesPer, Column{Role: Term, Key: "fee_per", Per: column, Chosen: choice.name, Constant: choice.constant})
	} else if !v.isNull() {
		return fmt.Errorf("the fee for each %s must be the name of a column, or a number, not %s", column, v)
	}
	return nil
}

// IsFee reports whether the column holds fees, which are in the unit of the profits.
func (c Column) IsFee() bool { return c.Role == Term && (c.Key == "fee" || c.Key == "fee_per") }

// cutPer parts "cost per dept" into a column to sum and a column of groups.
func cutPer(name string) (summed, groups string, found bool) {
	for i := len(name) - len(" per "); i > 0; i-- {
		if strings.EqualFold(name[i:i+len(" per ")], " per ") {
			return name[:i], name[i+len(" per "):], true
		}
	}
	return "", "", false
}
