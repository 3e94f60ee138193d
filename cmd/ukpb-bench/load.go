package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"

	"github.com/ukpb/ukpb/internal/ukpfile"
	"github.com/ukpb/ukpb/solver"
)

// A knapsack is a problem in whole numbers, ready for the solver.
type knapsack struct {
	Items    []solver.Item
	Capacity *big.Int
}

// loadFile reads a .ukp or .sukp file, gzipped or not, whose weights and profits
// fit 64 bits.
func loadFile(path string) (knapsack, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return knapsack{}, err
	}
	loaded, err := parseFile(data)
	if err != nil {
		return knapsack{}, fmt.Errorf("%s: %w", path, err)
	}
	return loaded, nil
}

func parseFile(data []byte) (knapsack, error) {
	if unzipped, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		if data, err = io.ReadAll(unzipped); err != nil {
			return knapsack{}, err
		}
	}
	var items []solver.Item
	text, err := ukpfile.Scan(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))), 0, func(line int, pair [][]byte) error {
		weight, weightErr := strconv.ParseInt(string(pair[0]), 10, 64)
		profit, profitErr := strconv.ParseInt(string(pair[1]), 10, 64)
		if weightErr != nil || profitErr != nil {
			return fmt.Errorf("line %d: %.40q and %.40q are not two 64-bit integers", line, pair[0], pair[1])
		}
		items = append(items, solver.Item{Weight: weight, Profit: profit})
		return nil
	})
	if err != nil {
		return knapsack{}, err
	}
	capacity, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return knapsack{}, fmt.Errorf("the capacity %.40q is not an integer", text)
	}
	return knapsack{Items: items, Capacity: capacity}, nil
}
