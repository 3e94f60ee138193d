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
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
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
}

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "stdin"
	}
	return path
}

// Read gives the builder the columns that it wants from a file.
func Read(ctx context.Context, path string, stdin io.Reader, options Options) error {
	err := readPath(ctx, path, stdin, options)
	if err == nil || errors.As(err, new(source.Error)) {
		return err
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	separator := ":"
	if strings.HasPrefix(err.Error(), "line ") || strings.HasPrefix(err.Error(), "item ") {
		separator = ","
	}
	return fmt.Errorf("%s%s %w", cell.Label(Name(path)), separator, err)
}

// layoutFlags are those that apply to any grid.
const layoutFlags = " --skip --totals --columns --minus"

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
		{"--skip", o.Skip.Ranges != nil || o.Skip.Bad},
		{"--minus", o.Minus != "" && !o.Shared},
		{"--totals", o.Totals != "" && !o.Shared},
	} {
		if flag.set && !strings.Contains(flags, flag.name) {
			return layout.FlagError(fmt.Sprintf("%s does not apply to %s", flag.name, format))
		}
	}
	return nil
}

func readDelimited(text stream.Opener, start []byte, options Options) error {
	if err := options.allow("a text file", "--delimiter"+layoutFlags); err != nil {
		return err
	}
	return delimited.Read(text, start, options.Delimiter, &options.Options)
}
