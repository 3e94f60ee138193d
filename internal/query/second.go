package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
)

// readSecond reads the stock, the bins or the payments as the first source was
// read. Their main column may have the name of the first source's.
func (p *Problem) readSecond(ctx context.Context) (*source.Table, error) {
	f, main := *p.function.second, p.function.reads[0]
	f.reads = slices.Clone(f.reads)
	if alias := cmp.Or(p.options.Chosen(main.Key), main.Alias, main.Key); alias != f.reads[0].Key && !p.options.IsConstant(main.Key) {
		f.reads[0].Alias = alias
	}
	q := &Problem{Speech: catalog.Speech{Flags: p.Flags, Owner: p.function.Arguments[1]}, cursor: p.cursor, function: &f, options: p.options.ForSecond()}
	if err := q.read(ctx, &p.cursor.second, p.second); err != nil {
		return nil, err
	}
	ours, theirs := p.table.Column(catalog.Weight), q.table.Column(catalog.Weight)
	if a, b := catalog.UnitOf(ours), catalog.UnitOf(theirs); a != b && a != "" && b != "" && !p.OneUnit {
		return nil, q.table.Blame(fmt.Errorf("%s is in another unit than %s; give both in one unit", cell.Label(theirs), cell.Label(ours)))
	}
	for _, name := range p.options.Ignore {
		if !p.table.Has(name) && !q.table.Has(name) {
			return nil, p.table.Blame(fmt.Errorf("no column %s, which %s asks for", cell.Quote(name), p.Spell("ignore", "")))
		}
	}
	return q.table, nil
}

// families numbers the values of the option by from 1, in both sources. Blank is a value too.
type families struct {
	problem *Problem
	// byLooseForm finds a value whatever its letter case, its outer spaces or the
	// spelling of its number.
	byLooseForm map[string]family
	account     budget.Account
}

type family struct {
	number int
	text   string
}

// of returns the number of a row's value, or 0 without the option. Like where, it refuses
// a value that just misses another, unless both are texts in a file.
func (f *families) of(table *source.Table, row int) (int, error) {
	by, v := f.problem.options.Chosen("by"), table.Family(row)
	if by == "" {
		return 0, nil
	} else if f.byLooseForm == nil {
		f.byLooseForm = map[string]family{}
	}
	text := v.String()
	loose := strings.ToLower(strings.TrimSpace(text))
	if f.problem.table.Folds() || loose == "" {
		text = loose
	}
	if n, err := decimal.Read(&v); err == nil {
		if loose = n.String(); v.Kind != cell.Text {
			text = loose
		}
	}
	known, found := f.byLooseForm[loose]
	if !found {
		const entryBytes = 96
		f.byLooseForm[loose] = family{len(f.byLooseForm) + 1, text}
		return len(f.byLooseForm), f.account.Draw(int64(entryBytes + len(loose) + len(text)))
	} else if known.text != text {
		return 0, table.BlameRow(row, fmt.Errorf("%s is %s here and %s elsewhere; write them alike if they are one value for %s, and otherwise rename one",
			cell.Label(by), cell.Quote(text), cell.Quote(known.text), f.problem.Spell("by", "")))
	}
	return known.number, nil
}
