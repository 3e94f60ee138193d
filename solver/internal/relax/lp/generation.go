package lp

// KeepColumns drops each nonbasic column for which keep returns false. Its value
// must be 0. The others are numbered anew, in the same order.
func (p *Program) KeepColumns(keep func(column int, isBasic bool) bool) {
	kept := p.variables[:p.rows]
	for column, v := range p.variables[p.rows:] {
		if !keep(column, v.position != nonbasic) && v.position == nonbasic {
			p.nonzeros -= len(v.entries)
			continue
		}
		if v.position != nonbasic {
			p.basis.members[v.position] = int32(len(kept))
		}
		kept = append(kept, v)
	}
	clear(p.variables[len(kept):])
	p.variables = kept
}

// DualsFor returns the duals that the basis would have under other costs. It
// asks only for those of the basic columns.
func (p *Program) DualsFor(cost func(column int) float64) []float64 {
	duals := make([]float64, p.rows)
	for position, i := range p.basis.members {
		if int(i) >= p.rows {
			AddScaled(duals, p.basis.row(position), cost(int(i)-p.rows))
		}
	}
	for row := range duals {
		if p.variables[row].position != nonbasic {
			duals[row] = 0
		}
	}
	return duals
}
