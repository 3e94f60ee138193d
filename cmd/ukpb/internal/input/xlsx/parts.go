package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/charset"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/xmlscan"
	"github.com/ukpb/ukpb/internal/budget"
)

// damaged explains a failure to read a part, unless that is a limit's doing.
func damaged(err error) error {
	if err == nil || errors.Is(err, budget.ErrSpent) || errors.Is(err, stream.ErrLongPiece) {
		return err
	}
	return fmt.Errorf("the workbook is damaged or cut short: %w", err)
}

// A directoryReader draws the memory that archive/zip takes for the list of parts,
// which is several times that list's size in the file.
type directoryReader struct {
	io.ReaderAt
	account *budget.Account // nil once the list is read
}

func (r *directoryReader) ReadAt(p []byte, offset int64) (int, error) {
	if r.account != nil {
		if err := r.account.Draw(16 * int64(len(p))); err != nil {
			return 0, err
		}
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// listParts refuses a zip file that is too large, or another kind of spreadsheet.
func (w *Workbook) listParts(file io.ReaderAt, size int64) error {
	reader := &directoryReader{file, &w.account}
	archive, err := zip.NewReader(reader, size)
	if reader.account = nil; err != nil {
		return damaged(err)
	}
	unzipped := uint64(0)
	for _, part := range archive.File {
		// archive/zip fails a part that is larger than it declares.
		if unzipped += min(part.UncompressedSize64, maxUnzippedBytes+1); unzipped > maxUnzippedBytes {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d GiB; save the sheet as CSV", maxUnzippedBytes>>30)
		}
		name := partName(part.Name)
		if name == "mimetype" || name == "xl/workbook.bin" || strings.HasSuffix(name, ".iwa") {
			return errors.New("this is an .ods, .xlsb or Numbers file; save it as .xlsx or CSV")
		}
		w.parts[name] = part
	}
	return nil
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

func (w *Workbook) part(name string) *zip.File { return w.parts[partName(name)] }

// scan visits the elements of a part, if there is one. It does not visit those
// that visit itself has moved over, and returns visit's errors as they are.
func (w *Workbook) scan(name string, visit func(*xmlscan.Scanner) error) error {
	part := w.part(name)
	if part == nil {
		return nil
	}
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	s := xmlscan.New(charset.XML(content))
	for s.Next(0) {
		if err := visit(s); err != nil {
			return err
		}
	}
	return damaged(s.Err)
}

// relationships returns the parts that one part refers to, both by the last word
// of their type and by # and their id. The package itself has the name "".
func (w *Workbook) relationships(from string) (map[string]string, error) {
	folder, name := path.Split(from)
	related := map[string]string{}
	return related, w.scan(folder+"_rels/"+name+".rels", func(s *xmlscan.Scanner) error {
		target := strings.ReplaceAll(s.Attribute("Target"), `\`, "/")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		id, kind := s.Attribute("Id"), s.Attribute("Type")
		related["#"+id], related[path.Base(kind)] = target, target
		return w.account.Draw(int64(entrySize + len(target) + len(id) + len(kind)))
	})
}
