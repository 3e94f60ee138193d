package formula

import (
	"bytes"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// A formula that is filled down a column differs from row to row only in the
// numbers of its own row and of those near it. Its template has a mark and a
// distance for each of those, so that all the rows can share one text.
const (
	rowMark  = 0 // which XML cannot hold
	nearRows = 100
)

func appendTemplate(template, formula []byte, row int) []byte {
	for len(formula) > 0 {
		end := 0
		for end < len(formula) && formula[end]-'0' <= 9 {
			end++
		}
		n, ok := grid.SmallInteger(formula[:end])
		// Only a number after a letter is a row that moves with the formula.
		moves := ok && formula[0] != '0' && len(template) > 0 && template[len(template)-1]|0x20-'a' < 26
		if distance := n - int64(row); moves && -nearRows <= distance && distance <= nearRows {
			template = append(template, rowMark, byte(distance+nearRows))
		} else if end = max(end, 1); formula[0] == rowMark {
			template = append(template, '?')
		} else {
			template = append(template, formula[:end]...)
		}
		formula = formula[end:]
	}
	return template
}

func expand(template []byte, row int) string {
	formula := make([]byte, 0, 256)
	for {
		before, after, found := bytes.Cut(template, []byte{rowMark})
		if formula = append(formula, before...); !found {
			return string(formula)
		}
		formula, template = strconv.AppendInt(formula, int64(row+int(after[0])-nearRows), 10), after[1:]
	}
}
