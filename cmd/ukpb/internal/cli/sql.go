package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/database"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
)

type sqlCommand struct {
	console *console
	path    string
	inits   []string
	format  string
	printed bool
}

// A script is SQL, and the name by which errors cite it.
type script struct{ name, text string }

func newSQL(console *console) *cobra.Command {
	c := &sqlCommand{console: console}
	command := &cobra.Command{
		Use:   "sql ['SQL']",
		Short: "Run SQL on the embedded SQLite, with the ukpb functions loaded",
		Long: `Run SQL on the embedded SQLite, with the ukpb functions loaded, and print the
rows of each statement. Without 'SQL', it is read from standard input.`,
		Example: `  ukpb sql --init schema.sql "SELECT * FROM ukpb_solve('items', 1e15)"
  ukpb sql --db shop.db --format csv "SELECT * FROM ukpb_cover('packs', 500)"
  ukpb sql --db shop.db < report.sql`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              c.run,
	}
	command.Flags().StringVar(&c.path, "db", database.Memory, "the database `FILE`, created if it is missing")
	command.Flags().StringArrayVar(&c.inits, "init", nil, "run the SQL in this `FILE` first; may be repeated")
	addFormat(command, &c.format, false)
	return command
}

func (c *sqlCommand) run(command *cobra.Command, args []string) error {
	if c.path == "" {
		return usagef("--db needs the path of a database")
	}
	scripts, err := c.scripts(command.InOrStdin(), args)
	if err != nil {
		return err
	}
	db, err := database.Open(c.path, database.Create)
	if err != nil {
		return err
	}
	defer db.Close()
	for _, s := range scripts {
		if err := c.runScript(command.Context(), db, s, bufio.NewWriter(command.OutOrStdout())); err != nil {
			return err
		}
	}
	return nil
}

// scripts reads all the SQL, so that a missing file changes no database.
func (c *sqlCommand) scripts(stdin io.Reader, args []string) ([]script, error) {
	var scripts []script
	add := func(name string, data []byte, err error) error {
		if err != nil {
			return err
		}
		if data, err = io.ReadAll(stream.Decode(bytes.NewReader(data), nil)); err != nil {
			return fmt.Errorf("%s, line %d: the text is not UTF-8; save it as UTF-8", name, 1+bytes.Count(data, []byte("\n")))
		}
		scripts = append(scripts, script{name: name, text: string(data)})
		return nil
	}
	for _, path := range c.inits {
		data, err := os.ReadFile(path)
		if err := add(path, data, err); err != nil {
			return nil, err
		}
	}
	if len(args) == 1 && args[0] != "-" {
		return append(scripts, script{text: args[0]}), nil
	}
	c.console.prompt(stdin, "SQL")
	data, err := io.ReadAll(stdin)
	err = add("standard input", data, err)
	return scripts, err
}

func (c *sqlCommand) runScript(ctx context.Context, db *database.DB, s script, out *bufio.Writer) error {
	err := db.Run(ctx, s.text, func(statement *database.Statement) error {
		var columns []output.Column
		for _, name := range statement.Columns() {
			columns = append(columns, output.Column{Name: name})
		}
		table := output.NewTable(c.format, columns...)
		c.console.startProgress()
		err := statement.Rows(table.AddWithinBudget)
		c.console.stopProgress()
		if err != nil || len(columns) == 0 {
			return err
		}
		if c.printed && c.format != output.JSON {
			fmt.Fprintln(out)
		}
		c.printed = true
		table.Print(out)
		return out.Flush()
	})
	if failure, ok := errors.AsType[*database.ScriptError](err); ok {
		return s.locate(failure)
	}
	return err
}

var spaceAndComments = lazy.Regexp(`^(?s:\s|--[^\n]*|/\*.*?\*/)*`)

// locate adds the place of a failure to its message.
func (s script) locate(failure *database.ScriptError) error {
	start := failure.Offset + len(spaceAndComments().FindString(s.text[failure.Offset:]))
	line := 1 + strings.Count(s.text[:start], "\n")
	err := failure.Err
	if strings.HasPrefix(s.text[start:], ".") && strings.TrimSpace(s.text[strings.LastIndex(s.text[:start], "\n")+1:start]) == "" {
		err = fmt.Errorf("%w: dot-commands work only in the sqlite3 shell", err)
	}
	switch {
	case s.name != "":
		return fmt.Errorf("%s, line %d: %w", s.name, line, err)
	case line > 1:
		return fmt.Errorf("line %d: %w", line, err)
	default:
		return err
	}
}
