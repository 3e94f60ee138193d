package source

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"sync"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// A Doubtful column has no role, but a name that raises a doubt. It is kept so
// that an answer can be held against it. An optimum that stays within it is the
// optimum under both readings, since the column could only rule out others.
type Doubtful struct {
	*catalog.Doubt
	// Name is the column's, and slot its index in a row.
	Name string
	slot int
	// role is the one that a [catalog.Rival] may have.
	role  catalog.Role
	cells cells
}

// Cell returns the column's cell in a row.
func (d *Doubtful) Cell(row int) cell.Value { return d.cells.at(row) }

// Doubtful returns the table's doubtful columns, which must not be changed.
func (t *Table) Doubtful() []Doubtful { return t.doubtful }

// Check fails if a doubtful column may forbid one of the picks.
func (t *Table) Check(picks ...solver.Pick) error {
	for i := range t.doubtful {
		for _, pick := range picks {
			if d := &t.doubtful[i]; d.forbids(pick.Item, pick.Count) {
				return t.forbidden(d, pick.Item, "the answer takes "+decimal.NewBig(pick.Count, 0).Brief()+", but")
			}
		}
	}
	return nil
}

// CheckRows fails if a doubtful column may limit one of the rows from start up
// to end. It is for a result that depends on solutions that it does not show.
func (t *Table) CheckRows(start, end int) error {
	for i := range t.doubtful {
		for row, d := start, &t.doubtful[i]; row < end; row++ {
			if d.Kind == catalog.Floor && d.forbids(row, one) || d.Kind != catalog.Floor && d.forbids(row, t.Max(row)) {
				return t.forbidden(d, row, "the result may depend on whether this row is limited, and")
			}
		}
	}
	return nil
}

// forbids reports whether the column may rule out a count, which is nil if it
// has no end.
func (d *Doubtful) forbids(row int, count *big.Int) bool {
	v := d.Cell(row)
	n, err := decimal.Read(&v)
	isCount := err == nil && n.Sign() >= 0 || err != nil && v.Kind == cell.Text && isNo(v.Bytes)
	switch d.Kind {
	case catalog.Ceiling, catalog.Switch:
		return isCount && (d.Kind == catalog.Ceiling || n.Sign() == 0) && (count == nil || n.Cmp(decimal.NewBig(count, 0)) < 0)
	case catalog.Floor:
		return isCount && n.Cmp(decimal.NewBig(count, 0)) > 0
	case catalog.Link:
		return !namesNoRow(v) && (!isCount || n.Sign() > 0) && (count == nil || count.Sign() > 0)
	default:
		return false
	}
}

func isNo(text []byte) bool {
	return slices.Contains([]string{"no", "n", "false", "f", "off"}, string(fold(text)))
}

// forbidden returns the error for a row, with the option for each reading.
func (t *Table) forbidden(d *Doubtful, row int, lead string) error {
	v := d.Cell(row)
	advice := "if the column is its " + d.Option + ", pass " + t.spec.Spell(d.Option, d.Name)
	if d.Option == "max_count" && t.role[maxCount].hasNumber() {
		advice = "if that is a limit too, give the lesser of the two in a column called max_count"
	} else if d.Kind == catalog.Link {
		advice = "if the column lists the rows that a row " + d.Option + ", pass " + t.spec.Spell(d.Option, d.Name)
	}
	if _, err := decimal.Read(&v); d.Kind == catalog.Switch || err != nil && isNo(v.Bytes) {
		allowed := d.spellings(func(row int, _ cell.Value) bool { return !d.forbids(row, one) })
		if allowed == nil {
			allowed = []string{"true"}
		}
		if advice = "to leave out such rows, pass " + t.spec.SpellWhere(d.Name, allowed); d.Kind == catalog.Ceiling {
			advice += ", or write 0 there and pass " + t.spec.Spell(d.Option, d.Name)
		}
	}
	return t.BlameRow(row, fmt.Errorf("%s %s is %s; %s; %s", lead, cell.Label(d.Name), v.Quoted(), advice, t.otherwise(d)))
}

func (t *Table) otherwise(d *Doubtful) string {
	return "otherwise pass " + t.spec.Spell("ignore", d.Name)
}

// spellings returns the first few different values in the rows that are wanted.
func (d *Doubtful) spellings(wanted func(row int, v cell.Value) bool) (values []string) {
	for row := 0; row < d.cells.len() && len(values) < cell.MostListed; row++ {
		if v := d.Cell(row); !v.IsBlank() && wanted(row, v) && !slices.Contains(values, v.String()) {
			values = append(values, v.String())
		}
	}
	return values
}

// CheckTogether fails if a doubtful column may keep two of the picks from
// sharing a bar or a bin, which is what holder names.
func (t *Table) CheckTogether(picks []solver.Pick, holder string) error {
	for i := range t.doubtful {
		var first cell.Value
		for k, d := 0, &t.doubtful[i]; d.Kind == catalog.Apart && k < len(picks); k++ {
			if v := d.Cell(picks[k].Item); first.IsBlank() {
				first = v
			} else if !v.IsBlank() && !alike(v, first) {
				same := d.spellings(func(_ int, v cell.Value) bool { return alike(v, first) })
				return t.BlameRow(picks[k].Item, fmt.Errorf("the plan has %s %s and %s in one %s; if they may not share one, pass %s, or take one value with %s; %s",
					cell.Label(d.Name), first.Quoted(), v.Quoted(), holder, t.spec.Spell("by", d.Name), t.spec.SpellWhere(d.Name, same), t.otherwise(d)))
			}
		}
	}
	return nil
}

// alike takes "Oak " for oak, and 18.0 for 18.
func alike(a, b cell.Value) bool {
	return equal(&a, catalog.Literal{Text: b.String()}, true) || equal(&a, catalog.Literal{Text: b.String(), IsNumber: true}, true)
}

// settleRivals fails if a column that may be meant for a role has other numbers
// than the role has. The rest raise no doubt, and are dropped.
func (b *Builder) settleRivals() {
	hasKey := false // a row's own key comes before those of other tables
	for i := range b.doubtful {
		if d := &b.doubtful[i]; d.role == id {
			hasKey = hasKey || b.checkKey(d)
		} else if d.Kind == catalog.Rival {
			b.checkRival(d)
		}
	}
	b.doubtful = slices.DeleteFunc(b.doubtful, func(d Doubtful) bool { return d.Kind == catalog.Rival })
}

func (b *Builder) checkRival(d *Doubtful) {
	for row := range b.every(1) {
		v, used := d.Cell(row), decimal.New(1, 0) // a quantity is 1 by default
		if d.role <= profit || b.role[d.role].slot != absent {
			used = b.numbers[d.role].at(row)
		}
		if n, err := decimal.Read(&v); err == nil && n.Cmp(used) != 0 || err != nil && isDressed(v) {
			b.fail(b.Blame(b.rivalError(d)))
		}
	}
}

// checkKey reports whether a column repeats the rowids or positions, and fails if a cell may be
// that of another row. A rule that means any other cell finds no row, which is an error too.
func (b *Builder) checkKey(d *Doubtful) bool {
	repeats := true
	for row := range b.every(1) {
		v := d.Cell(row)
		n, err := decimal.Read(&v)
		key, whole := n.Scaled(0)
		if v.IsBlank() || err == nil && whole && key == b.ids.at(row).Int {
			continue
		}
		mayBeID := err == nil && whole && (b.everyID != nil || key >= b.ids.at(0).Int && key <= b.ids.at(b.rows-1).Int)
		if repeats = false; mayBeID || err != nil && isDressed(v) {
			b.fail(b.Blame(b.rivalError(d)))
		}
	}
	return repeats
}

func (t *Table) rivalError(d *Doubtful) error {
	spell, standIn := t.spec.Spell, t.role[d.role].name
	if standIn == "" {
		return fmt.Errorf("the column %s may be the %s; if so, pass %s; %s", cell.Quote(d.Name), d.Option, spell(d.Option, d.Name), t.otherwise(d))
	}
	return fmt.Errorf("the columns %s and %s could both be the %s; pass %s or %s",
		cell.Quote(d.Name), cell.Quote(standIn), d.Option, spell(d.Option, d.Name), spell(d.Option, standIn))
}

func isDressed(v cell.Value) bool { return v.Kind == cell.Text && numeral().Match(v.Bytes) }

// numeral matches a number as a file may dress it: €1,200.50, 12 kg or 7' 6". Few
// sources need it, so it is not compiled when the process starts.
var numeral = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\PL{0,4}(\pL{1,3}[ $])?\d\PL*\pL{0,4}\.?\s*$`) })
