package input

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/charset"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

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
		content = stream.Gunzip(content)
		if magic, err = content.Start(int64(len(sqliteMagic))); bytes.HasPrefix(magic, []byte(zipMagic)) {
			file, err = stream.Spool(content())
		}
	}
	if err = cmp.Or(err, refuseForeign(magic)); err != nil {
		return err
	}
	if bytes.HasPrefix(magic, []byte(zipMagic)) {
		return readWorkbook(file, options)
	}
	err = readText(func() io.Reader { return charset.Decode(content(), options.Encoding) }, extension, options)
	if line, ok := errors.AsType[charset.NotUTF8Error](err); ok {
		return grid.LineErrorf(int(line), ": the text is not UTF-8; %s", encodingAdvice)
	}
	return err
}

const encodingAdvice = "name its encoding with --encoding: windows-1252 (Western), windows-1250 (Central European), " +
	"windows-1251 (Cyrillic), macintosh, shift_jis, gbk, utf-16le or utf-16be"

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[\]{]|-?\d[\d.]*\s*,))`)
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
)

// readText trusts the content before the extension, which is often wrong and
// which standard input lacks.
func readText(text stream.Opener, extension string, options Options) error {
	start, err := text.Start(sampleSize)
	isInstance, _ := ukpfile.Detect(start)
	switch {
	case err != nil:
		return err
	case len(start) < sampleSize && len(bytes.TrimSpace(start)) == 0:
		return errors.New("the file is empty")
	case bytes.IndexByte(start[:min(len(start), 4)], 0) >= 0: // as UTF-16 without its mark has
		return grid.LineErrorf(1, ": the text has zero bytes, so it is not UTF-8; %s", encodingAdvice)
	case markupStart.Match(start):
		return errors.New("this is HTML or XML; open it in a spreadsheet and save it as .xlsx or CSV")
	case jsonStart.Match(start), extension == ".json", extension == ".jsonl", extension == ".ndjson":
		return readJSON(text, options)
	case extension == ".ukp", extension == ".sukp", extension != ".csv" && extension != ".tsv" && isInstance:
		return readInstance(text, start, extension, options)
	default:
		return readDelimited(text, start, options)
	}
}

// foreignFormats are those we do not read but that users may well try.
var foreignFormats = []struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or CSV"},
	{sqliteMagic, "a SQLite database must be a plain file, neither piped nor compressed"},
	{"%PDF-", "this is a PDF; export the table as CSV or .xlsx"},
	{"PAR1\x15", "this is Parquet; export the table as CSV"},
	{"BZh91AY", "this is bzip2; decompress it, or use gzip"},
	{"\xFD7zXZ", "this is xz; decompress it, or use gzip"},
	{"\x28\xB5\x2F\xFD", "this is Zstandard; decompress it, or use gzip"},
	{gzipMagic, "the file was gzipped twice; decompress it once"},
}

func refuseForeign(data []byte) error {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return errors.New(format.advice)
		}
	}
	return nil
}
