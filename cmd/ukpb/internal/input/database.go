package input

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/database"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/vtab/modernc"
)

// readDatabase reads a table or view. Its cells mean just what they do in SQL.
func readDatabase(ctx context.Context, path string, options Options) error {
	if err := options.allow("a SQLite database", "--table"); err != nil {
		return err
	}
	if err := modernc.Register(); err != nil { // a view may call the functions
		return err
	}
	db, err := database.OpenReadOnly(path)
	if err != nil {
		return err
	}
	defer db.Close()
	table, err := findTable(ctx, db, options.Table)
	if err != nil || !options.Opened(Facts{}) {
		return err
	}
	return feedTable(ctx, db, table, options.Builder)
}

func findTable(ctx context.Context, db *database.DB, wanted string) (string, error) {
	const list = `SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name`
	var names []string
	err := db.Run(ctx, list, func(s *database.Statement) error {
		return s.Rows(func(row []cell.Value) error {
			names = append(names, row[0].String())
			return nil
		})
	})
	if err != nil {
		return "", err
	}
	if wanted == "" {
		return "", layout.FlagError("a SQLite database needs --table; it has " + grid.ListNames(names))
	}
	for _, candidate := range []string{wanted, strings.TrimPrefix(wanted, "main.")} {
		if at := grid.IndexName(names, candidate); at >= 0 {
			return names[at], nil
		}
	}
	return "", fmt.Errorf("no table or view %s; the database has %s", cell.Quote(wanted), grid.ListNames(names))
}

func feedTable(ctx context.Context, db *database.DB, name string, builder *source.Builder) error {
	table := quote(name, `"`)
	// One transaction keeps another process from changing the columns meanwhile.
	err := db.Run(ctx, "BEGIN; SELECT 1 FROM sqlite_schema LIMIT 1", func(s *database.Statement) error {
		return s.Rows(func([]cell.Value) error { return nil })
	})
	if err != nil {
		return err
	}
	columns, err := selectColumns(ctx, db, "SELECT * FROM "+table)
	if err != nil {
		return err
	}
	wanted, err := builder.Header(columns, source.Rowid)
	if err != nil {
		return err
	}
	cells, position := make([]cell.Value, len(wanted)), int64(0)
	rowid, order, err := storedOrder(ctx, db, name, columns)
	if err != nil {
		return err
	}
	return db.Run(ctx, "SELECT *, "+rowid+" FROM "+table+" "+order, func(s *database.Statement) error {
		return s.Rows(func(row []cell.Value) error {
			position++
			row, key := row[:len(columns)], row[len(columns)]
			if !slices.ContainsFunc(row, func(value cell.Value) bool { return !value.IsBlank() }) {
				return nil
			}
			if key.Kind != cell.Integer {
				key = cell.OfInt(position)
			}
			for i, column := range wanted {
				cells[i] = row[column]
			}
			return builder.Add(cells, key.Int)
		})
	})
}

// storedOrder returns a term for the rowid, which is NULL if there is none, and the
// clause that has a table read in its own order, so that ids are those of SQL.
func storedOrder(ctx context.Context, db *database.DB, name string, columns []string) (rowid, clause string, err error) {
	clause = "NOT INDEXED"
	if rowid = catalog.RowidAlias(columns); rowid != "" {
		if _, err := selectColumns(ctx, db, "SELECT "+rowid+" FROM "+quote(name, `"`)); err == nil {
			return rowid, clause, nil
		}
	}
	// A table WITHOUT ROWID ignores that clause, so name its primary key.
	err = db.Run(ctx, "SELECT name FROM pragma_index_list("+quote(name, "'")+") WHERE origin = 'pk'", func(s *database.Statement) error {
		return s.Rows(func(row []cell.Value) error {
			clause = "INDEXED BY " + quote(row[0].String(), `"`)
			return nil
		})
	})
	return "NULL", clause, err
}

func quote(text, mark string) string { return mark + strings.ReplaceAll(text, mark, mark+mark) + mark }

func selectColumns(ctx context.Context, db *database.DB, query string) (columns []string, err error) {
	err = db.Run(ctx, query, func(s *database.Statement) error {
		columns = s.Columns()
		return nil
	})
	return columns, err
}
