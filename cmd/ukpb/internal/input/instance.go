package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

// An instance is a way to read a file of the knapsack literature, which has a
// count and a capacity beside its items, and no header.
type instance struct {
	text  stream.Opener
	names []string
	// width is that of an item's line, or 0 if the file is .ukp or .sukp.
	width int
	// once takes each item at most once.
	once bool
}

// readInstance reads a file that starts as an instance does, with so many bare numbers
// on its first line. Its extension names its layout, or else --columns must.
func readInstance(text stream.Opener, start []byte, firstLine int, extension string, options Options) error {
	in := instance{text: text, names: []string{"weight", "profit"}}
	isBare, stated := firstLine > 0, options.Names != nil
	if isBare && extension == ".kp" {
		in.names, in.width, in.once = []string{"profit", "weight"}, 2, true
	}
	if isBare && stated {
		in.names, in.width = options.Names, len(options.Names)
	}
	if !isBare || extension == ".ukp" || extension == ".sukp" || extension == ".kp" {
		return in.read(options)
	}
	_, err := ukpfile.Scan(text(), in.width, func(int, [][]byte) error { return nil })
	switch fits := err == nil; {
	case !fits && !errors.As(err, new(ukpfile.FormatError)):
		return err
	case !stated && (fits || options.WantsCapacity):
		return errors.New("the file holds only numbers, and its name does not say which; if it starts with the count and the capacity, " +
			"pass --columns weight,profit, or for a 0/1 instance --columns profit,weight --max-count 1, with id first if the items are numbered; " +
			"if every line is an item, pass --columns weight,profit --capacity C --totals keep")
	case options.WantsCapacity, fits && firstLine != in.width:
		if err = in.read(options); errors.As(err, new(ukpfile.FormatError)) {
			err = fmt.Errorf("%w; the file was read as the count, the capacity and then the items; if every line is an item, pass --capacity", err)
		}
		return err
	case fits && options.Skip.Ranges == nil && options.Totals != layout.Keep:
		return errors.New("the first line may be an item, or the count of the others; pass --skip 1 to leave it out, or --totals keep if it is an item")
	default:
		return readDelimited(text, start, options)
	}
}

func (in instance) read(options Options) error {
	allowed := "--columns"
	if in.width == 0 {
		allowed = ""
	}
	// Each name has the index of its word, or -1 for the number 1.
	builder, names, words := options.Builder, slices.Clone(in.names), []int{}
	for i := range names {
		words = append(words, i)
	}
	lacks := func(key string) bool {
		matches, _ := catalog.TableHeader(in.names).Find(catalog.Column{Key: key})
		return matches == nil
	}
	if profit := grid.IndexName(names, "profit"); profit >= 0 && lacks("cost") && lacks("price") {
		names, words = append(names, "cost"), append(words, profit)
	}
	// The format's "at most once" is only a default, which a number replaces.
	replaced := slices.ContainsFunc(builder.Wants(), func(c catalog.Column) bool { return c.Role == catalog.MaxCount && c.Constant != "" })
	if in.once && lacks("max_count") && !replaced {
		names, words = append(names, "max_count"), append(words, -1)
	}
	wanted, err := builder.Header(names, source.Line)
	if err = cmp.Or(options.allow("a .ukp, .sukp or .kp file", allowed), err); err != nil {
		return err
	}
	cells := make([]cell.Value, len(wanted))
	options.Facts.Capacity, err = ukpfile.Scan(in.text(), in.width, func(line int, row [][]byte) error {
		for i, column := range wanted {
			if cells[i] = cell.OfInt(1); words[column] < 0 {
				continue
			}
			word := row[words[column]]
			if whole, ok := grid.SmallInteger(word); ok && word[0] != '0' {
				cells[i].Int = whole
			} else {
				cells[i] = cell.OfText(word)
			}
		}
		return builder.Add(cells, int64(line))
	})
	return err
}
