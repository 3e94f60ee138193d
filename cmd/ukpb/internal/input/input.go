// Package input reads item types from the files that people really save. It
// gives the rows of the clean file, or an error that names the line, the cause
// and the flag that settles it.
package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/charset"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/delimited"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Options hold what the user has said about a file. Each zero value leaves it
// to the file.
type Options struct {
	layout.Options
	Delimiter byte
	Encoding  encoding.Encoding
	Sheet     string
	Table     string
	// Opened is called once the file is understood, before its first item is
	// read. It returns false to leave the items unread.
	Opened func(Facts) bool

	builder *source.Builder
}

// A FlagError means that the flags do not suit the kind of file.
type FlagError string

func (e FlagError) Error() string { return string(e) }

// Facts are what a file tells beside its items.
type Facts struct {
	// Capacity is the one that a .ukp or .sukp file brings, or else empty.
	Capacity string
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool
}

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "stdin"
	}
	return path
}

// Read gives the builder the columns that it wants from a file.
func Read(ctx context.Context, path string, stdin io.Reader, options Options, builder *source.Builder) error {
	options.Columns, options.builder = builder.Wants(), builder
	err := read(ctx, path, stdin, options)
	if err == nil || errors.As(err, new(source.Error)) {
		return err
	}
	separator := ":"
	if errors.As(err, new(grid.PlacedError)) || errors.As(err, new(ukpfile.LineError)) {
		separator = ","
	}
	return fmt.Errorf("%s%s %w", cell.Label(Name(path)), separator, err)
}

func read(ctx context.Context, path string, stdin io.Reader, options Options) error {
	data, isDatabase, err := load(path, stdin)
	switch {
	case err != nil:
		return err
	case isDatabase:
		return readDatabase(ctx, path, options)
	case bytes.HasPrefix(data, []byte(zipMagic)):
		return readWorkbook(data, options)
	}
	if err := refuseForeign(data); err != nil {
		return err
	}
	text, err := charset.Decode(data, options.Encoding)
	if err != nil {
		return err
	}
	return readText(text, filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), options)
}

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[\]{])`)
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
)

// readText trusts the content before the extension, which is often wrong and
// which standard input lacks.
func readText(text []byte, extension string, options Options) error {
	start := text[:min(len(text), 1<<16)]
	switch {
	case len(bytes.TrimSpace(text)) == 0:
		return errors.New("the file is empty")
	case markupStart.Match(start):
		return errors.New("this is HTML or XML; open it in a spreadsheet and save it as .xlsx or CSV")
	case jsonStart.Match(start), extension == ".json", extension == ".jsonl", extension == ".ndjson":
		return readJSON(text, options)
	case extension == ".ukp", extension == ".sukp",
		extension != ".csv" && extension != ".tsv" && ukpfile.Detect(string(start)):
		return readInstance(string(text), options)
	default:
		return readDelimited(text, options)
	}
}

// allow refuses each flag that is set and not listed, because ignoring it would
// hide a misunderstanding.
func (o Options) allow(format, flags string) error {
	for _, flag := range []struct {
		name string
		set  bool
	}{
		{"--delimiter", o.Delimiter != 0},
		{"--sheet", o.Sheet != ""},
		{"--table", o.Table != ""},
		{"--skip", len(o.Skip) > 0},
		{"--totals", o.Totals != ""},
	} {
		if flag.set && !strings.Contains(flags, flag.name) {
			return FlagError(fmt.Sprintf("%s does not apply to %s", flag.name, format))
		}
	}
	return nil
}

func readDelimited(text []byte, options Options) error {
	if err := options.allow("a text file", "--delimiter --skip --totals"); err != nil {
		return err
	}
	delimiters := delimited.Delimiters(text)
	if options.Delimiter != 0 {
		delimiters = []byte{options.Delimiter}
	}
	split := func(delimiter byte) *grid.Grid { return delimited.Grid(text, delimiter) }
	return readTable(layout.ChooseDelimiter(delimiters, split, options.Options), options)
}

// readTable reads the rows under a header.
func readTable(h *layout.Header, options Options) error {
	table, err := layout.Survey(h, options.Options)
	if err != nil || !options.Opened(Facts{DecimalComma: table.DecimalComma}) {
		return err
	}
	return table.Feed(options.builder)
}
