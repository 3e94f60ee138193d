// Package lpfile writes a problem in CPLEX's LP format, in the part of it that
// HiGHS, GLPK and SCIP all read.
//
// The user's text appears only in comments, on one line and escaped, and as
// letters and digits after the number in a variable's name.
package lpfile

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

const (
	lineLength = 78
	nameLength = 24
)

type writer struct {
	*query.Statement
	out *bufio.Writer
	// variables holds the count of each row, and then those that the rules need.
	variables []variable
	column    int
	err       error

	// reaches holds a count for each row that no optimum need pass, or nil, and
	// payers the variable that pays each fee. flags finds a row's [writer.flag].
	reaches []*big.Int
	payers  []int
	flags   map[int]int
}

type variable struct {
	name string
	solver.Stock
}

// Write writes the statement with every digit, in the user's units. It writes nothing
// if the format cannot hold it.
func Write(w *bufio.Writer, s *query.Statement) error {
	if err := write(bufio.NewWriter(io.Discard), s); err != nil {
		return err
	}
	return write(w, s)
}

func write(w *bufio.Writer, s *query.Statement) error {
	lp := &writer{Statement: s, out: w, flags: map[int]int{}}
	lp.nameVariables()
	lp.findReaches()
	lp.objective()
	lp.constraints()
	lp.rules()
	lp.bounds()
	lp.line("General")
	lp.line("  ")
	for _, v := range lp.variables {
		lp.word(v.name)
	}
	lp.line("End\n")
	return lp.err
}

// line starts a new line. Errors are left to Flush.
func (lp *writer) line(text string) {
	if lp.column > 0 {
		_ = lp.out.WriteByte('\n')
	}
	lp.column, _ = lp.out.WriteString(text)
}

func (lp *writer) comment(text string) { lp.line(`\ ` + output.Safe(text)) }

func (lp *writer) word(text string) {
	if lp.column+len(text) >= lineLength {
		lp.line("  ")
	}
	written, _ := lp.out.WriteString(" " + text)
	lp.column += written
}

func (lp *writer) term(coefficient decimal.Number, variable int) {
	lp.word(strings.Replace("+ "+lp.number(coefficient), "+ -", "- ", 1) + " " + lp.variables[variable].name)
}

// sum writes a term for each row. An empty source has one variable, fixed at 0,
// since no reader takes an empty sum.
func (lp *writer) sum(coefficient func(row int) decimal.Number) {
	if lp.Table.Len() == 0 {
		lp.term(decimal.Number{}, 0)
	}
	for row := range lp.Table.Len() {
		lp.term(coefficient(row), row)
	}
}

// number refuses what solvers read as infinite. It gives an exponent to a long run of
// zeros, as GLPK reads 255 characters.
func (lp *writer) number(n decimal.Number) string {
	const infinite, longRun = 1e20, 30
	n = n.Finite()
	text := n.String()
	if read, _ := strconv.ParseFloat(text, 64); math.Abs(read) >= infinite {
		lp.err = cmp.Or(lp.err, fmt.Errorf("the LP file would hold %s, and solvers read 1e20 or more as infinite; use a larger unit", n.Brief()))
	} else if n.Exponent() < -longRun {
		return fmt.Sprintf("%ve%d", n.Floor(new(big.Int), -n.Exponent()), n.Exponent())
	}
	return text
}

func whole(x *big.Int) decimal.Number { return decimal.NewBig(x, 0) }

var notInName = lazy.Regexp(`[^A-Za-z0-9]+`)

func (lp *writer) nameVariables() {
	lp.comment("Written by ukpb " + query.Version + ". Each x is the count of one row.")
	for row := range lp.Table.Len() {
		text, about := fmt.Sprintf("x%d", row+1), "id "+lp.Table.ID(row).Quoted()
		if name := lp.Table.Name(row); name.Kind != cell.Null {
			words := name.String()
			text = strings.TrimRight(text+notInName().ReplaceAllString(" "+words[:min(len(words), nameLength)], "_"), "_")
			about += ", " + name.Quoted()
		}
		lp.comment(text + ": " + about)
		if lp.declare(text, solver.Stock{}); lp.Table.Stock() != nil {
			lp.variables[row].Stock = lp.Table.Stock()[row]
		}
	}
	if lp.variables == nil {
		lp.declare("nothing", solver.Stock{Max: new(big.Int)})
	}
}

func (lp *writer) declare(name string, counts solver.Stock) int {
	lp.variables = append(lp.variables, variable{name, counts})
	return len(lp.variables) - 1
}

// objective prefers the fewest pieces by a penalty of 1 for each, since a small one
// would be lost in a solver's tolerances. One unit of profit must then outweigh them all.
func (lp *writer) objective() {
	direction, name, sign, factor, penalty := "Maximize", "profit", big.NewInt(-1), big.NewInt(1), decimal.Number{}
	if lp.Covers {
		direction, name, sign = "Minimize", "cost", big.NewInt(1)
	}
	if lp.Options.Prefer == "fewest" {
		pieces := new(big.Int)
		for row := range lp.Table.Len() {
			pieces.Add(pieces, lp.reach(row))
		}
		lp.Table.ProfitScale.Floor(factor, decimal.New(1, len(pieces.String())))
		penalty = decimal.New(-sign.Int64(), 0)
		lp.comment(fmt.Sprintf("To prefer the fewest pieces, the %s is multiplied by %v, and each piece worsens it by 1.", name, factor))
	}
	lp.line(direction)
	lp.line(" " + name + ":")
	lp.sum(func(row int) decimal.Number { return lp.Table.Profit(row).Times(factor).Sub(penalty) })
	for i, fee := range lp.Rules.Fees {
		lp.payers = append(lp.payers, lp.declare(fmt.Sprintf("fee%d", i+1), solver.Stock{Max: one}))
		lp.term(lp.Table.ProfitScale.Undo(fee.Amount).Times(factor).Times(sign), lp.payers[i])
	}
}

func (lp *writer) constraints() {
	name, relation := "capacity", "<= "
	if lp.Covers {
		name, relation = "demand", ">= "
	}
	if lp.Options.Exact {
		relation = "= "
	}
	lp.line("Subject To")
	lp.line(" " + name + ":")
	lp.sum(lp.Table.Weight)
	lp.word(relation + lp.number(lp.Capacity))
	for i, limit := range lp.Limits.Solver {
		subject, scale := lp.Limits.Total(i)
		lp.comment(subject)
		for _, side := range []struct {
			name, relation string
			bound          *big.Int
		}{{"floor", ">= ", limit.Min}, {"ceiling", "<= ", limit.Max}} {
			if side.bound == nil {
				continue
			}
			lp.line(fmt.Sprintf(" %s%d:", side.name, i+1))
			for k, row := range limit.Items {
				lp.term(scale.Undo(source.UseOf(&limit, k)), row)
			}
			if limit.Items == nil {
				lp.sum(func(row int) decimal.Number { return scale.Undo(source.UseOf(&limit, row)) })
			}
			lp.word(side.relation + lp.number(scale.Undo(side.bound)))
		}
	}
}

func (lp *writer) bounds() {
	lp.line("Bounds")
	// Some readers take an integer without bounds for a 0 or 1.
	for _, v := range lp.variables {
		most := "+inf"
		if v.Max != nil {
			most = lp.number(whole(v.Max))
		}
		lp.line(" " + lp.number(whole(cmp.Or(v.Min, new(big.Int)))) + " <= " + v.name + " <= " + most)
	}
}
