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

func (c connection) Columns(statement string) ([]string, error) {
	prepared, _, err := c.db.Prepare(statement)
	if err != nil {
		return nil, fromDriver(err)
	}
	defer prepared.Close()
	if prepared.Step(); prepared.Err() != nil {
		return nil, fromDriver(prepared.Err())
	}
	names := make([]string, prepared.ColumnCount())
	for i := range names {
		names[i] = prepared.ColumnName(i)
	}
	return names, nil
}

func (c connection) Declared(schema, name, column string) (d table.Column) {
	d.Type, d.Collation, _, d.InKey, _, _ = c.db.TableColumnMetadata(schema, name, column)
	return d
}

func (c connection) Scan(statement string, texts []string, sink *table.Sink) error {
	prepared, _, err := c.db.Prepare(statement)
	if err != nil {
		return fromDriver(err)
	}
	defer prepared.Close()
	r := &reading{sink: sink}
	err = prepared.BindPointer(1, r)
	for i := 0; i < len(texts) && err == nil; i++ {
		err = prepared.BindText(2+i, texts[i])
	}
	if err == nil {
		err = prepared.Exec()
	}
	if r.err != nil {
		return r.err
	}
	return fromDriver(err)
}

// A reading is a scan under way, which the aggregate finds through ?1.
type reading struct {
	sink *table.Sink
	err  error
}

// A reader is one use of [table.ReadFunction].
type reader struct{ *reading }

func newReader() sqlite3.AggregateFunction { return &reader{} }

func (r *reader) Step(ctx sqlite3.Context, values ...sqlite3.Value) {
	if r.reading == nil && len(values) > 0 {
		r.reading, _ = values[0].Pointer().(*reading)
	}
	if r.reading == nil {
		ctx.ResultError(errors.New(table.ReadMisuse))
		return
	}
	r.err = table.Guard(func() error {
		readValues(values[1:], r.sink.Row)
		return r.sink.Accept(r.sink.Row)
	})
	if r.err != nil {
		ctx.ResultError(sqlite3.ABORT)
	}
}

// Value is the aggregate's last call, whose result nobody reads.
func (*reader) Value(sqlite3.Context) {}
