// Package input reads item types from the files that people really save. It
// gives the rows of the clean file, or an error that names the line, the cause
// and the flag that settles it.
package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/delimited"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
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
	// WantsCapacity is set if the user has left the capacity to the file.
	WantsCapacity bool
	// Opened is called once the file is understood, before its first item is
	// read. It returns false to leave the items unread.
	Opened func(Facts) bool
}

// Facts are what a file tells beside its items.
type Facts struct {
	// Capacity is the one that an instance or a JSON file brings, or else empty.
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
	options.Builder = builder
	err := readPath(ctx, path, stdin, options)
	if err == nil || errors.As(err, new(source.Error)) {
		return err
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	separator := ":"
	if fault, _ := errors.AsType[ukpfile.FormatError](err); fault.Line > 0 || errors.As(err, new(grid.PlacedError)) {
		separator = ","
	}
	return fmt.Errorf("%s%s %w", cell.Label(Name(path)), separator, err)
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
		{"--columns", o.Names != nil},
		{"--skip", len(o.Skip) > 0},
		{"--totals", o.Totals != ""},
	} {
		if flag.set && !strings.Contains(flags, flag.name) {
			return layout.FlagError(fmt.Sprintf("%s does not apply to %s", flag.name, format))
		}
	}
	return nil
}

func readDelimited(text stream.Opener, start []byte, options Options) error {
	if err := options.allow("a text file", "--delimiter --skip --totals --columns"); err != nil {
		return err
	}
	delimiters := delimited.Delimiters(start)
	if options.Delimiter != 0 {
		delimiters = []byte{options.Delimiter}
	}
	var grids []*grid.Grid
	for _, delimiter := range delimiters {
		grids = append(grids, delimited.Grid(text, delimiter))
	}
	return readTable(layout.ChooseDelimiter(grids, options.Options), "", options)
}

// readTable reads the rows under a header.
func readTable(h *layout.Header, capacity string, options Options) error {
	table, err := layout.Survey(h, options.Options)
	if err != nil || !options.Opened(Facts{Capacity: capacity, DecimalComma: table.DecimalComma}) {
		return err
	}
	return table.Feed()
}
