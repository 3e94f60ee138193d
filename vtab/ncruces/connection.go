package ncruces

import (
	"errors"

	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A connection is the [table.Host] for one of the driver's.
type connection struct{ db *sqlite3.Conn }

func (c connection) Interrupted() bool { return c.db.GetInterrupt().Err() != nil }

func (c connection) Running() (statements []string) {
	for prepared := range c.db.Stmts() {
		if prepared.Busy() {
			statements = append(statements, prepared.SQL())
		}
	}
	return statements
}

func (c connection) Declared(schema, name, column string) (d table.Column) {
	d.Type, d.Collation, _, d.InKey, _, _ = c.db.TableColumnMetadata(schema, name, column)
	return d
}

func (c connection) Run(statement string, sink *table.Sink, texts ...string) ([]string, error) {
	prepared, _, err := c.db.Prepare(statement)
	if err != nil {
		return nil, fromDriver(err)
	}
	defer prepared.Close()
	if sink != nil {
		err = prepared.BindPointer(1, sink)
	}
	for i := 0; i < len(texts) && err == nil; i++ {
		err = prepared.BindText(2+i, texts[i])
	}
	if err == nil && !prepared.Step() {
		err = prepared.Err()
	}
	names := make([]string, prepared.ColumnCount())
	for i := range names {
		names[i] = prepared.ColumnName(i)
	}
	return names, fromDriver(err)
}

// A reader is one use of [table.ReadFunction].
type reader struct{ sink *table.Sink }

func newReader() sqlite3.AggregateFunction { return &reader{} }

func (r *reader) Step(ctx sqlite3.Context, values ...sqlite3.Value) {
	if r.sink == nil && len(values) > 0 {
		r.sink, _ = values[0].Pointer().(*table.Sink)
	}
	take := func() error {
		readValues(values[1:], r.sink.Row)
		return r.sink.Accept(r.sink.Row)
	}
	if r.sink == nil {
		ctx.ResultError(errors.New(table.ReadMisuse))
	} else if !r.sink.Guard(take) {
		ctx.ResultError(sqlite3.ABORT)
	}
}

// Value is the aggregate's last call, whose result nobody reads.
func (*reader) Value(sqlite3.Context) {}
