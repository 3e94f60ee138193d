package ncruces

import (
	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A vtab is one function on one connection.
type vtab struct {
	function *query.Function
	host     connection
}

func connect(f *query.Function) sqlite3.VTabConstructor[vtab] {
	return func(db *sqlite3.Conn, _, _, _ string, _ ...string) (vtab, error) {
		return vtab{f, connection{db}}, db.DeclareVTab(table.Schema(f))
	}
}

func (t vtab) BestIndex(info *sqlite3.IndexInfo) error {
	return guard(func() error {
		constraints := make([]table.Constraint, len(info.Constraint))
		for i, c := range info.Constraint {
			constraints[i] = table.Constraint{Column: c.Column, Operator: uint8(c.Op), Usable: c.Usable}
		}
		plan, err := table.BestIndex(t.function, constraints, info.ColumnsUsed)
		for position, i := range plan.Arguments {
			info.ConstraintUsage[i] = sqlite3.IndexConstraintUsage{ArgvIndex: position + 1, Omit: true}
		}
		info.IdxNum, info.EstimatedCost, info.EstimatedRows = plan.Number, plan.Cost, plan.Rows
		return err
	})
}

func (t vtab) Open() (opened sqlite3.VTabCursor, err error) {
	err = guard(func() error {
		opened = cursor{table.Open(t.function, t.host)}
		return nil
	})
	return opened, err
}

type cursor struct{ logic *table.Cursor }

func (c cursor) Filter(plan int, _ string, arguments ...sqlite3.Value) error {
	return guard(func() error {
		var values [table.MaxArguments]cell.Value
		readValues(arguments, values[:])
		return c.logic.Filter(plan, values[:len(arguments)])
	})
}

func (c cursor) Next() error { return guard(c.logic.Next) }

func (c cursor) EOF() bool { return c.logic.EOF() }

func (c cursor) Column(ctx sqlite3.Context, index int) error {
	return guard(func() error {
		value, err := c.logic.Cell(index)
		if err == nil {
			setResult(ctx, &value)
		}
		return err
	})
}

func (c cursor) RowID() (rowid int64, err error) {
	err = guard(func() error {
		rowid = c.logic.Rowid()
		return nil
	})
	return rowid, err
}
