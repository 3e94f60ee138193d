package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/internal/budget"
)

// damaged explains a failure to read a part, unless that is its end or a limit's doing.
func damaged(err error) error {
	switch {
	case err == nil, errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, budget.ErrSpent), errors.Is(err, stream.ErrLongPiece):
		return err
	default:
		return fmt.Errorf("the workbook is damaged or cut short: %s", err.Error())
	}
}

// A directoryReader draws the memory that archive/zip takes for the list of parts,
// which is several times that list's size in the file.
type directoryReader struct {
	io.ReaderAt
	account budget.Account
}

func (r *directoryReader) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.account.Draw(16 * int64(len(p))); err != nil {
		return 0, err
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// listParts refuses a zip file that is too large, or another kind of spreadsheet.
func listParts(file *io.SectionReader) (map[string]*zip.File, error) {
	archive, err := zip.NewReader(&directoryReader{ReaderAt: file}, file.Size())
	if err != nil {
		return nil, cmp.Or(damaged(err), damaged(io.ErrUnexpectedEOF))
	}
	parts, unzipped := map[string]*zip.File{}, uint64(0)
	for _, part := range archive.File {
		// archive/zip fails a part that is larger than it declares.
		if unzipped += min(part.UncompressedSize64, maxUnzippedBytes+1); unzipped > maxUnzippedBytes {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d GiB; save the sheet as CSV", maxUnzippedBytes>>30)
		}
		name := partName(part.Name)
		if name == "mimetype" || name == "xl/workbook.bin" || strings.HasSuffix(name, ".iwa") {
			return nil, errors.New("this is an .ods, .xlsb or Numbers file; save it as .xlsx or CSV")
		}
		parts[name] = part
	}
	return parts, nil
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

// A part is one XML file of a workbook, at the start of some element.
type part struct {
	xml.StartElement
	decoder *xml.Decoder
	gauge   stream.Gauge
	depth   int
	// err is what ended the reading, which may be [io.EOF].
	err error
}

// open returns a part, which is empty if the workbook lacks it.
func (w *workbook) open(name string) *part {
	p := &part{err: io.EOF}
	if file := w.parts[partName(name)]; file != nil {
		p.gauge.From, p.err = file.Open()
		p.decoder = xml.NewDecoder(stream.Decode(&p.gauge, nil))
		p.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	}
	return p
}

// next moves to the next element.
func (p *part) next() bool {
	for p.err == nil {
		var token xml.Token
		switch token, p.err = p.decoder.Token(); token := token.(type) {
		case xml.StartElement:
			p.StartElement, p.depth = token, p.depth+1
			return true
		case xml.EndElement:
			p.depth--
		}
	}
	return false
}

// decode reads the rest of the current element.
func decode[T any](p *part) (element T) {
	p.err, p.depth = p.decoder.DecodeElement(&element, &p.StartElement), p.depth-1
	return element
}

func (p *part) attribute(name string) string {
	for _, a := range p.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// A richText is a plain text or else runs of one, without the guide to its pronunciation.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

// escapedRune matches a character that XML cannot hold, such as _x000D_.
var escapedRune = lazy.Regexp(`_x[[:xdigit:]]{4}_`)

func (t richText) String() string {
	return escapedRune().ReplaceAllStringFunc(t.Plain+strings.Join(t.Runs, ""), func(escaped string) string {
		r, _ := strconv.ParseUint(escaped[2:6], 16, 16)
		return string(rune(r))
	})
}

// relationships returns the parts that one part refers to, both by the last word
// of their type and by # and their id. The package itself has the name "".
func (w *workbook) relationships(from string) (map[string]string, error) {
	folder, name := path.Split(from)
	related, p := map[string]string{}, w.open(folder+"_rels/"+name+".rels")
	for p.next() {
		target := strings.ReplaceAll(p.attribute("Target"), `\`, "/")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		related["#"+p.attribute("Id")], related[path.Base(p.attribute("Type"))] = target, target
	}
	return related, damaged(p.err)
}
