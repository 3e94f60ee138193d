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
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// The values of [Options.Totals].
const (
	SkipTotals = "skip"
	KeepTotals = "keep"
)

// Options hold what the user has said about a file. Each zero value leaves it
// to the file.
type Options struct {
	Columns   []catalog.Column
	Delimiter byte
	Encoding  encoding.Encoding
	Decimal   numeral.Mark
	Totals    string
	Skip      Lines
	Sheet     string
	Table     string
	// Note tells the user of a row left out, or of another choice made for them.
	Note func(message string)
}

// A FlagError means that the flags do not suit the kind of file.
type FlagError string

func (e FlagError) Error() string { return string(e) }

// A File is an input whose format is known.
type File struct {
	// Name is what messages call the file.
	Name string
	// Capacity is the one that a .ukp or .sukp file brings, or else empty.
	Capacity string
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool
	// Feed gives the rows to a builder.
	Feed func(*source.Builder) error
}

// Open reads a file and settles how its rows are to be understood.
func Open(ctx context.Context, path string, stdin io.Reader, options Options) (*File, error) {
	name := path
	if path == Stdin {
		name = "stdin"
	}
	file, err := open(ctx, path, stdin, options)
	if err != nil {
		return nil, blame(name, err)
	}
	feed := file.Feed
	file.Name, file.Feed = name, func(builder *source.Builder) error { return blame(name, feed(builder)) }
	return file, nil
}

// blame puts the file's name before an error, unless the builder has done so.
func blame(name string, err error) error {
	label := cell.Label(name)
	switch {
	case err == nil, strings.HasPrefix(err.Error(), label+":"), strings.HasPrefix(err.Error(), label+","):
		return err
	case strings.HasPrefix(err.Error(), "line "), strings.HasPrefix(err.Error(), "item "):
		return fmt.Errorf("%s, %w", label, err)
	default:
		return fmt.Errorf("%s: %w", label, err)
	}
}

func open(ctx context.Context, path string, stdin io.Reader, options Options) (*File, error) {
	data, isDatabase, err := load(path, stdin)
	switch {
	case err != nil:
		return nil, err
	case isDatabase:
		return openDatabase(ctx, path, options)
	case bytes.HasPrefix(data, []byte(zipMagic)):
		return openWorkbook(data, options)
	}
	if err := refuseForeign(data); err != nil {
		return nil, err
	}
	text, err := charset.Decode(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	return openText(text, filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), options)
}

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[\]{])`)
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
)

// openText trusts the content before the extension, which is often wrong and
// which standard input lacks.
func openText(text []byte, extension string, options Options) (*File, error) {
	start := text[:min(len(text), 1<<16)]
	switch {
	case len(bytes.TrimSpace(text)) == 0:
		return nil, errors.New("the file is empty")
	case markupStart.Match(start):
		return nil, errors.New("this is HTML or XML; open it in a spreadsheet and save it as .xlsx or CSV")
	case jsonStart.Match(start), extension == ".json", extension == ".jsonl", extension == ".ndjson":
		return openJSON(text, options)
	case extension == ".ukp", extension == ".sukp",
		extension != ".csv" && extension != ".tsv" && ukpfile.Detect(string(start)):
		return openInstance(string(text), options)
	default:
		return openDelimited(text, options)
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
