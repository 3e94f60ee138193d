package ukpfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"

	"github.com/ukpb/ukpb/solver"
)

// An Instance is a problem in whole numbers, ready for the solver.
type Instance struct {
	Items    []solver.Item
	Capacity *big.Int
}

// Load reads a .ukp or .sukp file, gzipped or not, whose weights and profits
// fit 64 bits.
func Load(path string) (Instance, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Instance{}, err
	}
	instance, err := parse(data)
	if err != nil {
		return Instance{}, fmt.Errorf("%s: %w", path, err)
	}
	return instance, nil
}

func parse(data []byte) (Instance, error) {
	if unzipped, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		if data, err = io.ReadAll(unzipped); err != nil {
			return Instance{}, err
		}
	}
	var items []solver.Item
	text, err := Scan(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))), 0, func(line int, pair [][]byte) error {
		weight, weightErr := strconv.ParseInt(string(pair[0]), 10, 64)
		profit, profitErr := strconv.ParseInt(string(pair[1]), 10, 64)
		if weightErr != nil || profitErr != nil {
			return fmt.Errorf("line %d: %.40q and %.40q are not two 64-bit integers", line, pair[0], pair[1])
		}
		items = append(items, solver.Item{Weight: weight, Profit: profit})
		return nil
	})
	if err != nil {
		return Instance{}, err
	}
	capacity, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return Instance{}, fmt.Errorf("the capacity %.40q is not an integer", text)
	}
	return Instance{Items: items, Capacity: capacity}, nil
}
