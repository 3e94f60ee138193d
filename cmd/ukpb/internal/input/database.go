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
)

// readDatabase reads a table or view. Its cells mean just what they do in SQL.
func readDatabase(ctx context.Context, path string, options Options) error {
	if err := options.allow("a SQLite database", "--table"); err != nil {
		return err
	}
	db, err := database.Open(path, database.ReadOnly)
	if err != nil {
		return err
	}
	defer db.Close()
	table, err := findTable(ctx, db, options.Table)
	if err != nil {
		return err
	}
	return feedTable(ctx, db, table, options)
}

func findTable(ctx context.Context, db *database.DB, wanted string) (string, error) {
	// One transaction keeps another process from changing the columns meanwhile.
	names, err := selectTexts(ctx, db, `BEGIN; SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name`)
	if err != nil {
		return "", err
	}
	if wanted == "" {
		return "", layout.FlagError("a SQLite database needs --table; it has " + grid.ListNames(names))
	}
	if at := max(grid.IndexName(names, wanted), grid.IndexName(names, strings.TrimPrefix(wanted, "main."))); at >= 0 {
		return names[at], nil
	}
	return "", fmt.Errorf("no table or view %s; the database has %s", cell.Quote(wanted), grid.ListNames(names))
}

func feedTable(ctx context.Context, db *database.DB, name string, options Options) error {
	table, builder := quote(name, `"`), options.Builder
	columns, err := selectTexts(ctx, db, "SELECT name FROM pragma_table_xinfo("+quote(name, "'")+") WHERE hidden != 1")
	if err != nil {
		return err
	}
	rowid, order, primaryKey, err := storedOrder(ctx, db, name, columns)
	if err != nil {
		return err
	}
	wanted, err := builder.Header(columns, source.Rowid)
	if rowid == "NULL" {
		wanted, err = builder.HeaderWithoutRowid(columns, primaryKey)
	}
	if err != nil {
		return err
	}
	found, _ := builder.Locate(catalog.TableHeader(columns))
	options.Facts.Roles = layout.Roles(builder.Wants(), columns, found)
	cells := make([]cell.Value, len(wanted))
	return db.Run(ctx, "SELECT *, "+rowid+" FROM "+table+" "+order, func(s *database.Statement) error {
		return s.Rows(func(row []cell.Value) error {
			row, key := row[:len(columns)], row[len(columns)]
			if !slices.ContainsFunc(row, func(value cell.Value) bool { return !value.IsBlank() }) {
				return nil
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
func storedOrder(ctx context.Context, db *database.DB, name string, columns []string) (rowid, clause string, primaryKey []string, err error) {
	clause = "NOT INDEXED"
	if rowid = catalog.RowidAlias(columns); rowid != "" {
		if _, err := selectTexts(ctx, db, "SELECT "+rowid+" FROM "+quote(name, `"`)+" LIMIT 0"); err == nil {
			return rowid, clause, nil, nil
		}
	}
	// A table WITHOUT ROWID ignores that clause, so name its primary key.
	indexes, err := selectTexts(ctx, db, "SELECT name FROM pragma_index_list("+quote(name, "'")+") WHERE origin = 'pk'")
	if len(indexes) > 0 {
		clause = "INDEXED BY " + quote(indexes[0], `"`)
		primaryKey, err = selectTexts(ctx, db, "SELECT name FROM pragma_table_info("+quote(name, "'")+") WHERE pk")
	}
	return "NULL", clause, primaryKey, err
}

func quote(text, mark string) string { return mark + strings.ReplaceAll(text, mark, mark+mark) + mark }

func selectTexts(ctx context.Context, db *database.DB, query string) (texts []string, err error) {
	err = db.Run(ctx, query, func(s *database.Statement) error {
		return s.Rows(func(row []cell.Value) error {
			texts = append(texts, row[0].String())
			return nil
		})
	})
	return texts, err
}
