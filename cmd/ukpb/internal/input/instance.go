package input

import (
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/ukpfile"
)

// readInstance reads a .ukp or .sukp file, whose profits also serve as costs.
func readInstance(text string, options Options) error {
	if err := options.allow("a .ukp or .sukp file", ""); err != nil {
		return err
	}
	capacity, err := ukpfile.Scan(text, func(ukpfile.Pair) error { return nil })
	if err != nil || !options.Opened(Facts{Capacity: capacity}) {
		return err
	}
	wanted, err := options.builder.Header([]string{"weight", "profit", "cost"}, source.Line)
	if err != nil {
		return err
	}
	cells := make([]cell.Value, len(wanted))
	_, err = ukpfile.Scan(text, func(pair ukpfile.Pair) error {
		for i, column := range wanted {
			cells[i] = cell.OfText(append(cells[i].Bytes[:0], [...]string{pair.Weight, pair.Profit, pair.Profit}[column]...))
		}
		return options.builder.Add(cells, int64(pair.Line))
	})
	return err
}
