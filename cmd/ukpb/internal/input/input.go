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
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/delimited"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/jsongrid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx"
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

const (
	gzipMagic   = "\x1f\x8b"
	zipMagic    = "PK\x03\x04"
	sqliteMagic = "SQLite format 3\x00"

	// sampleSize is how much of a text decides its format.
	sampleSize = 1 << 16
)

// readPath reads a file, or standard input, in whichever format it has.
func readPath(ctx context.Context, path string, stdin io.Reader, options Options) error {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	if path != Stdin {
		opened, err := os.Open(path)
		if err != nil {
			return err
		}
		defer opened.Close()
		if info, err := opened.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 { // those in /proc have no size
			magic := make([]byte, len(sqliteMagic))
			if _, err := opened.ReadAt(magic, 0); err == nil && string(magic) == sqliteMagic {
				return readDatabase(ctx, path, options)
			}
			return readFile(io.NewSectionReader(opened, 0, info.Size()), extension, options)
		}
		stdin = opened
	}
	file, err := stream.Spool(stdin)
	if err != nil {
		return err
	}
	return readFile(file, extension, options)
}

func readFile(file *io.SectionReader, extension string, options Options) error {
	if file.Size() > stream.MaxBytes {
		return stream.ErrTooLarge
	}
	content := stream.Opener(func() io.Reader { return io.NewSectionReader(file, 0, file.Size()) })
	magic, err := content.Start(int64(len(sqliteMagic)))
	if bytes.HasPrefix(magic, []byte(gzipMagic)) {
		content = content.Gunzip()
		if magic, err = content.Start(int64(len(sqliteMagic))); bytes.HasPrefix(magic, []byte(zipMagic)) {
			file, err = stream.Spool(content())
		}
	}
	if err != nil {
		return err
	}
	for start, advice := range foreignFormats {
		if bytes.HasPrefix(magic, []byte(start)) {
			return errors.New(advice)
		}
	}
	if !bytes.HasPrefix(magic, []byte(zipMagic)) {
		return readText(content.Text(options.Encoding), extension, options)
	} else if err := options.allow("a workbook", "--sheet"+layoutFlags); err != nil {
		return err
	}
	return xlsx.Read(file, options.Sheet, &options.Options)
}

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[\]{]|-?\d[\d.]*\s*,))`)
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
)

// readText trusts the content before the extension, which is often wrong and
// which standard input lacks.
func readText(text stream.Opener, extension string, options Options) error {
	start, err := text.Start(sampleSize)
	isInstance, firstLine := ukpfile.Detect(start)
	switch {
	case err != nil:
		return err
	case len(start) < sampleSize && len(bytes.TrimSpace(start)) == 0:
		return errors.New("the file is empty")
	case bytes.IndexByte(start[:min(len(start), 4)], 0) >= 0: // as UTF-16 without its mark has
		return fmt.Errorf("line 1 has zero bytes, so %w", stream.ErrEncoding)
	case markupStart.Match(start):
		return errors.New("this is HTML or XML; open it in a spreadsheet and save it as .xlsx or CSV")
	case jsonStart.Match(start), extension == ".json", extension == ".jsonl", extension == ".ndjson":
		if err := options.allow("JSON", "--table"+layoutFlags); err != nil {
			return err
		}
		return jsongrid.Read(text, options.Table, &options.Options)
	case extension == ".ukp", extension == ".sukp", extension != ".csv" && extension != ".tsv" && isInstance:
		return readInstance(text, start, firstLine, extension, options)
	default:
		return readDelimited(text, start, options)
	}
}

// foreignFormats are those we do not read but that users may well try.
var foreignFormats = map[string]string{
	"\xD0\xCF\x11\xE0": "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or CSV",
	sqliteMagic:        "a SQLite database must be a plain file, neither piped nor compressed",
	"%PDF-":            "this is a PDF; export the table as CSV or .xlsx",
	"PAR1\x15":         "this is Parquet; export the table as CSV",
	"BZh91AY":          "this is bzip2; decompress it, or use gzip",
	"\xFD7zXZ":         "this is xz; decompress it, or use gzip",
	"\x28\xB5\x2F\xFD": "this is Zstandard; decompress it, or use gzip",
	gzipMagic:          "the file was gzipped twice; decompress it once",
}
