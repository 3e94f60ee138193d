package input

import (
	"cmp"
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

// A schema asks a database about its tables, and keeps the first failure.
type schema struct {
	ctx context.Context
	db  *database.DB
	err error
}

// texts returns the first column of a query.
func (s *schema) texts(query string) (texts []string) {
	s.err = cmp.Or(s.err, s.db.Query(s.ctx, query, func(row []cell.Value) error {
		texts = append(texts, row[0].String())
		return nil
	}))
	return texts
}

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
	// One transaction keeps another process from changing the columns meanwhile.
	s := schema{ctx: ctx, db: db}
	names := s.texts(`BEGIN; SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name`)
	switch at := max(grid.IndexName(names, options.Table), grid.IndexName(names, strings.TrimPrefix(options.Table, "main."))); {
	case s.err != nil:
		return s.err
	case options.Table == "":
		return layout.FlagError("a SQLite database needs --table; it has " + cell.List(names))
	case at < 0:
		return fmt.Errorf("no table or view %s; the database has %s", cell.Quote(options.Table), cell.List(names))
	default:
		return s.feed(names[at], options.Builder, options.Facts)
	}
}

// feed reads a table in its own order, so that ids are those of SQL.
func (s *schema) feed(name string, builder *source.Builder, facts *layout.Facts) error {
	pragma := func(kind, condition string) []string {
		return s.texts("SELECT name FROM pragma_" + kind + "(" + quote(name, "'") + ") WHERE " + condition)
	}
	columns := pragma("table_xinfo", "hidden != 1")
	rowid, from := catalog.RowidAlias(columns), " FROM "+quote(name, `"`)+" NOT INDEXED"
	wanted, err := builder.Header(columns, source.Rowid)
	if s.db.Query(s.ctx, "SELECT "+rowid+from+" LIMIT 0", nil) != nil {
		// A table WITHOUT ROWID ignores that clause, so name its primary key.
		var primaryKey []string
		if indexes := pragma("index_list", "origin = 'pk'"); indexes != nil {
			from, primaryKey = " FROM "+quote(name, `"`)+" INDEXED BY "+quote(indexes[0], `"`), pragma("table_info", "pk")
		}
		rowid = "NULL"
		wanted, err = builder.HeaderWithoutRowid(columns, primaryKey)
	}
	if err = cmp.Or(s.err, err); err != nil {
		return err
	}
	builder.Collate(func(column string) string {
		// This fails for a collation that only the file's own program has, and the rows can still be read.
		probe := schema{ctx: s.ctx, db: s.db}
		return strings.Join(probe.texts(source.CollationQuery(quote(column, `"`), quote(name, `"`))), "")
	})
	found, _ := builder.Locate(catalog.TableHeader(columns))
	facts.Roles = layout.Roles(builder.Wants(), columns, found)
	cells := make([]cell.Value, len(wanted))
	return s.db.Query(s.ctx, "SELECT *, "+rowid+from, func(row []cell.Value) error {
		row, key := row[:len(columns)], row[len(columns)]
		if !slices.ContainsFunc(row, func(value cell.Value) bool { return !value.IsBlank() }) {
			return nil
		}
		for i, column := range wanted {
			cells[i] = row[column]
		}
		return builder.Add(cells, key.Int)
	})
}

func quote(text, mark string) string { return mark + strings.ReplaceAll(text, mark, mark+mark) + mark }
