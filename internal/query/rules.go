package query

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

func (a *answer) Fees() cell.Value {
	p := a.problem
	if len(p.rules.Fees) == 0 || a.solution.Profit == nil {
		return cell.Value{}
	}
	sum := new(big.Int)
	for _, fee := range p.rules.Fees {
		if slices.ContainsFunc(fee.Items, func(row int) bool { return a.taken.count(row).Sign() > 0 }) {
			sum.Add(sum, fee.Amount)
		}
	}
	return p.table.ProfitScale.Cell(sum)
}

// brokenRule ends the error of a problem that one rule leaves no solution.
func (p *Problem) brokenRule(e *solver.RuleError) string {
	option := p.spell([...]string{"min_order", "step", "requires", "excludes"}[e.Kind], "")
	id := func(row int) string { return "id " + p.table.ID(row).Quoted() }
	switch r, i := &p.rules, e.Index; {
	case i < 0:
		return " and keep to " + option
	case e.Kind == solver.MinOrderRule:
		return fmt.Sprintf(" and keep to %s, by which %s has a count of 0 or at least %v", option, id(i), r.MinOrders[i])
	case e.Kind == solver.StepRule:
		return fmt.Sprintf(" and keep to %s, by which %s comes in multiples of %v", option, id(i), r.Steps[i])
	case e.Kind == solver.ExcludesRule:
		return fmt.Sprintf(" and keep to %s, by which %s and %s are never both taken", option, id(r.Excludes[i][0]), id(r.Excludes[i][1]))
	case r.Requires[i][1] == solver.Absent:
		return fmt.Sprintf(" and keep to %s, by which %s needs a row that %s leaves out", option, id(r.Requires[i][0]), p.spell("where", ""))
	default:
		return fmt.Sprintf(" and keep to %s, by which %s needs %s", option, id(r.Requires[i][0]), id(r.Requires[i][1]))
	}
}
