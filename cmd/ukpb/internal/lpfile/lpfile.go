// Package lpfile writes a problem in CPLEX's LP format, in the part of it that
// HiGHS, GLPK and SCIP all read.
//
// The user's text appears only in comments, on one line and escaped, and as
// letters and digits after the number in a variable's name.
package lpfile

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/solver"
)

const (
	lineLength = 78
	nameLength = 24
)

type writer struct {
	*query.Statement
	out       *bufio.Writer
	variables []string
	column    int
}

// Write writes the statement with every digit, in the user's units.
func Write(w io.Writer, s *query.Statement) error {
	lp := &writer{Statement: s, out: bufio.NewWriter(w)}
	lp.nameVariables()
	lp.objective()
	lp.constraints()
	lp.bounds()
	lp.line("General")
	lp.line("  ")
	for _, variable := range lp.variables {
		lp.word(variable)
	}
	lp.line("End\n")
	return lp.out.Flush()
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

func (lp *writer) term(coefficient decimal.Number, row int) {
	if size, negative := strings.CutPrefix(number(coefficient), "-"); negative {
		lp.word("- " + size + " " + lp.variables[row])
	} else {
		lp.word("+ " + size + " " + lp.variables[row])
	}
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

// number gives an exponent to a long run of zeros, as GLPK reads 255 characters.
func number(n decimal.Number) string {
	const longRun = 30
	n = n.Finite()
	text := n.String()
	if digits := strings.TrimRight(text, "0"); len(text)-len(digits) > longRun {
		return fmt.Sprintf("%se%d", digits, len(text)-len(digits))
	} else if n.Exponent() < -longRun {
		return fmt.Sprintf("%ve%d", n.Floor(new(big.Int), -n.Exponent()), n.Exponent())
	}
	return text
}

var notInName = regexp.MustCompile(`[^A-Za-z0-9]+`)

func (lp *writer) nameVariables() {
	lp.comment("Written by ukpb " + query.Version + ". Each variable is the count of one row.")
	for row := range lp.Table.Len() {
		variable, about := fmt.Sprintf("x%d", row+1), "id "+lp.Table.ID(row).Quoted()
		if name := lp.Table.Name(row); name.Kind != cell.Null {
			text := name.String()
			variable = strings.TrimRight(variable+notInName.ReplaceAllString(" "+text[:min(len(text), nameLength)], "_"), "_")
			about += ", " + name.Quoted()
		}
		lp.comment(variable + ": " + about)
		lp.variables = append(lp.variables, variable)
	}
	if lp.variables == nil {
		lp.variables = []string{"nothing"}
	}
}

func (lp *writer) objective() {
	direction, name, penalty := "Maximize", "profit", decimal.Number{}
	if lp.Options.Prefer == "fewest" {
		penalty = lp.piecePenalty()
		lp.comment("To prefer the fewest pieces, each worsens the objective by " + number(penalty) + ".")
	}
	if lp.Covers {
		direction, name, penalty = "Minimize", "cost", decimal.Number{}.Sub(penalty)
	}
	lp.line(direction)
	lp.line(" " + name + ":")
	lp.sum(func(row int) decimal.Number { return lp.Table.Profit(row).Sub(penalty) })
}

// piecePenalty returns a power of ten so small that no saving in pieces makes up
// for the last decimal place of a profit. It allows for all the stock, or for as
// many of each type as reach the capacity, and for as many pieces again as each
// limit's bound. Only unlimited rows whose uses cancel each other could need more.
func (lp *writer) piecePenalty() decimal.Number {
	reach := lp.Table.WeightScale.Floor(new(big.Int), lp.Capacity)
	pieces := new(big.Int)
	for row := range lp.Table.Len() {
		weight := lp.Table.WeightScale.Floor(new(big.Int), lp.Table.Weight(row))
		if stock := lp.stock(row); stock.Max != nil {
			pieces.Add(pieces, stock.Max)
			continue
		} else if stock.Min != nil {
			pieces.Add(pieces, stock.Min)
		}
		if weight.Sign() > 0 {
			pieces.Add(pieces, weight.Div(reach, weight).Add(weight, big.NewInt(1)))
		}
	}
	for _, limit := range lp.limits() {
		for _, bound := range []*big.Int{limit.Min, limit.Max} {
			if bound != nil {
				pieces.Add(pieces, new(big.Int).Abs(bound))
			}
		}
	}
	// A power of ten that is less than one unit of profit, shared among those pieces.
	perUnit := lp.Table.ProfitScale.Floor(new(big.Int), decimal.NewBig(pieces, 0))
	return decimal.New(1, -max(len(perUnit.String()), lp.Table.ProfitScale.Places()+1))
}

func (lp *writer) limits() []solver.Limit {
	if lp.Limits == nil {
		return nil
	}
	return lp.Limits.Solver
}

func (lp *writer) stock(row int) solver.Stock {
	if stock := lp.Table.Stock(); stock != nil {
		return stock[row]
	}
	return solver.Stock{}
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
	lp.word(relation + number(lp.Capacity))
	for i, limit := range lp.limits() {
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
			switch {
			case limit.Items != nil:
				for _, row := range limit.Items {
					lp.word("+ " + lp.variables[row])
				}
			case limit.BigUse != nil:
				lp.sum(func(row int) decimal.Number { return scale.Undo(limit.BigUse[row]) })
			case limit.Use != nil:
				lp.sum(func(row int) decimal.Number { return scale.Of(limit.Use[row]) })
			default:
				lp.sum(func(int) decimal.Number { return decimal.New(1, 0) })
			}
			lp.word(side.relation + number(scale.Undo(side.bound)))
		}
	}
}

func (lp *writer) bounds() {
	lp.line("Bounds")
	if lp.Table.Len() == 0 {
		lp.line(" nothing = 0")
	}
	// Some readers take an integer without bounds for a 0 or 1.
	for row := range lp.Table.Len() {
		least, most := "0", "+inf"
		if stock := lp.stock(row); stock.Min != nil {
			least = stock.Min.String()
		}
		if stock := lp.stock(row); stock.Max != nil {
			most = stock.Max.String()
		}
		lp.line(" " + least + " <= " + lp.variables[row] + " <= " + most)
	}
}
