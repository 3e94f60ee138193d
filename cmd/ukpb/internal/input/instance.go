package input

import (
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

// openInstance reads a .ukp or .sukp file, whose profits also serve as costs.
func openInstance(text string, options Options) (*File, error) {
	if err := options.allow("a .ukp or .sukp file", ""); err != nil {
		return nil, err
	}
	capacity, err := ukpfile.Scan(text, func(ukpfile.Pair) error { return nil })
	if err != nil {
		return nil, err
	}
	feed := func(builder *source.Builder) error {
		wanted, err := builder.Header([]string{"weight", "profit", "cost"}, source.Line)
		if err != nil {
			return err
		}
		cells := make([]cell.Value, len(wanted))
		_, err = ukpfile.Scan(text, func(pair ukpfile.Pair) error {
			for i, column := range wanted {
				cells[i] = cell.OfText(append(cells[i].Bytes[:0], [...]string{pair.Weight, pair.Profit, pair.Profit}[column]...))
			}
			return builder.Add(cells, int64(pair.Line))
		})
		return err
	}
	return &File{Capacity: capacity, Feed: feed}, nil
}
