package xmlscan_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/xmlscan"
)

// outline lists the elements and their attributes, with the text of each t.
func outline(from io.Reader) (string, error) {
	var out strings.Builder
	s := xmlscan.New(from)
	for s.Next(0) {
		fmt.Fprintf(&out, "%d %s", s.Depth(), s.Name)
		for name, value := range s.Attributes {
			fmt.Fprintf(&out, " %s=%q", name, value)
		}
		if s.Is("t") {
			fmt.Fprintf(&out, " %q", s.AppendText(nil))
		}
		out.WriteString("; ")
	}
	return out.String(), s.Err
}

// standardOutline does the same with encoding/xml.
func standardOutline(text string) (string, error) {
	var out, inside strings.Builder
	depth, textDepth := 0, 0
	for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if depth++; textDepth > 0 {
				continue
			}
			fmt.Fprintf(&out, "%d %s", depth, token.Name.Local)
			for _, attribute := range token.Attr {
				fmt.Fprintf(&out, " %s=%q", attribute.Name.Local, attribute.Value)
			}
			if inside.Reset(); token.Name.Local == "t" {
				textDepth = depth
			} else {
				out.WriteString("; ")
			}
		case xml.CharData:
			inside.Write(token)
		case xml.EndElement:
			if depth == textDepth {
				fmt.Fprintf(&out, " %q; ", inside.String())
				textDepth = 0
			}
			depth--
		case nil:
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return out.String(), err
		}
	}
}

const sample = `<?xml version="1.0"?><x:a xmlns:x="u" b = 'c>"d'><!-- <t> --><e/><x:t f="&lt;&#65;">g &amp; <![CDATA[<h>]]><i>j</i></x:t ><t/></x:a>`

func TestPiecesThatCrossTheWindow(t *testing.T) {
	const window = 1 << 16
	want, _ := standardOutline(sample)
	for padding := window - len(sample); padding <= window; padding++ {
		if got, err := outline(strings.NewReader(strings.Repeat(" ", padding) + sample)); got != want || err != nil {
			t.Fatalf("after %d spaces: got %s, %v, want %s", padding, got, err, want)
		}
	}
}

func TestBrokenXML(t *testing.T) {
	for _, text := range []string{"<a><b></a>", "<a>", "<a", `<a b="></a>`, "</a>", "<>", "<!DOCTYPE a><a/>", "<a><!-- </a>", strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300)} {
		if got, err := outline(strings.NewReader(text)); err == nil {
			t.Errorf("%.40q: got %s", text, got)
		}
	}
}

// unusual matches what no workbook has, and on which the two may differ: a
// directive, a stray colon, a CR, or a reference that HTML reads otherwise.
var unusual = regexp.MustCompile(`<![^-\[]|\r|[<\s'"/]:|:[\s=/>]|:[^\s<>=]*:|&#(0|x0|1[2-9]\d|x[89a-fA-F])`)

func FuzzScanner(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := outline(strings.NewReader(text))
		if want, invalid := standardOutline(text); invalid == nil && len(text) < 700 && !unusual.MatchString(text) && (got != want || err != nil) {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
	})
}
