package hosttest

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/vtab/modernc"
)

// Drivers registers the functions and returns the Go drivers. The second is
// mattn with cgo and ncruces without: both take the name "sqlite3", so no program
// can hold the two.
func Drivers(tb testing.TB) []Host {
	tb.Helper()
	if err := modernc.Register(); err != nil {
		tb.Fatal(err)
	}
	return []Host{{Name: "modernc", Driver: "sqlite", Heap: moderncHeap}, secondDriver(tb)}
}

// Pool opens a driver's pool of connections until the test ends.
func (h Host) Pool(tb testing.TB, dsn string) *sql.DB {
	tb.Helper()
	db, err := sql.Open(h.Driver, dsn)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { db.Close() })
	return db
}

func (h Host) openDriver(tb testing.TB, path string) func(string) (Result, error) {
	tb.Helper()
	conn, err := h.Pool(tb, path).Conn(opening(tb))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { conn.Close() })
	return func(statement string) (Result, error) {
		return Query(context.Background(), conn, statement)
	}
}

// A Querier is a [*sql.DB] or a [*sql.Conn].
type Querier interface {
	QueryContext(ctx context.Context, statement string, arguments ...any) (*sql.Rows, error)
}

// Query runs one statement on a driver.
func Query(ctx context.Context, on Querier, statement string) (Result, error) {
	rows, err := on.QueryContext(ctx, statement)
	if err != nil {
		return Result{}, err
	}
	defer rows.Close()
	var result Result
	if result.Columns, err = rows.Columns(); err != nil {
		return Result{}, err
	}
	for rows.Next() {
		row := make([]cell.Value, len(result.Columns))
		targets := make([]any, len(row))
		for i := range row {
			targets[i] = (*scanner)(&row[i])
		}
		if err := rows.Scan(targets...); err != nil {
			return Result{}, err
		}
		result.Rows = append(result.Rows, row)
	}
	return result, rows.Err()
}

type scanner cell.Value

func (s *scanner) Scan(value any) error {
	switch value := value.(type) {
	case nil:
	case int64:
		*s = scanner(cell.OfInt(value))
	case float64:
		*s = scanner(cell.OfFloat(value))
	case []byte:
		*s = scanner{Kind: cell.Blob, Bytes: slices.Clone(value)}
	default:
		*s = scanner(cell.OfString(fmt.Sprint(value)))
	}
	return nil
}
