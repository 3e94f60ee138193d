package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/database"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
)

type sqlCommand struct {
	console *console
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
	add(command, formatFlag(),
		flag{name: "db", usage: "the database `FILE`, created if it is missing (default: in memory)", isPath: true},
		flag{name: "init", usage: "run the SQL in this `FILE` first; may be repeated", isPath: true, repeats: true})
	return command
}

func (c *sqlCommand) run(command *cobra.Command, args []string) error {
	path, inits := value(command, "db"), given(command, "init")
	if c.format = cmp.Or(value(command, "format"), output.Aligned); path == "" && command.Flag("db").Changed {
		return usagef("--db needs the path of a database")
	}
	// All the SQL is read first, so that a missing file changes no database.
	scripts := make([]script, len(inits)+1)
	for i, path := range inits {
		data, err := os.ReadFile(path)
		if err := cmp.Or(err, scripts[i].load(path, bytes.NewReader(data))); err != nil {
			return err
		}
	}
	if last := &scripts[len(inits)]; len(args) == 1 && args[0] != "-" {
		last.text = args[0]
	} else if err := last.load("standard input", c.console.prompt("SQL")); err != nil {
		return err
	}
	db, err := database.Open(cmp.Or(path, database.Memory), database.Create)
	if err != nil {
		return err
	}
	defer db.Close()
	for _, s := range scripts {
		if offset, err := db.Run(command.Context(), s.text, c.print); err != nil {
			return s.locate(offset, err)
		}
	}
	return nil
}

func (s *script) load(name string, from io.Reader) error {
	data, err := io.ReadAll(stream.Decode(from, nil))
	if errors.Is(err, encoding.ErrInvalidUTF8) {
		return fmt.Errorf("%s, line %d: the text is not UTF-8; save it as UTF-8", name, 1+bytes.Count(data, []byte("\n")))
	}
	s.name, s.text = name, string(data)
	return err
}

func (c *sqlCommand) print(statement database.Statement) error {
	var columns []output.Column
	for _, name := range statement.Columns() {
		columns = append(columns, output.Column{Name: name})
	}
	table := output.NewTable(c.format, columns...)
	c.console.startProgress()
	defer c.console.stopProgress()
	if err := statement.Rows(table.AddWithinBudget); err != nil || columns == nil {
		return err
	}
	if c.printed && c.format != output.JSON {
		fmt.Fprintln(c.console.answer)
	}
	c.printed = true
	table.Print(c.console.answer)
	return c.console.answer.Flush()
}

var spaceAndComments = lazy.Regexp(`^(?s:\s|--[^\n]*|/\*.*?\*/)*`)

// locate adds the place of a failure to its message.
func (s script) locate(offset int, err error) error {
	start := offset + len(spaceAndComments().FindString(s.text[offset:]))
	line := 1 + strings.Count(s.text[:start], "\n")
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
