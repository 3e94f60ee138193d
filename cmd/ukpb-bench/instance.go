package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

type instance struct {
	knapsack
	name string
	// options.Stock is nil if every type is unlimited, and else holds only maximums.
	options solver.Options
	// optimum is the manifest's, or nil.
	optimum *big.Int
}

// plain reports whether the instance only asks for the most profit that fits.
func (in instance) plain() bool {
	return in.options.Goal == solver.Pack && !in.options.Exact && !in.options.Fewest
}

// A .kp file is a .sukp file with the profit first, and one of each type.
var instanceFile = regexp.MustCompile(`^(.+)\.(s?ukp|kp)(\.gz)?$`)

func loadFolder(dir string, filter *regexp.Regexp, exact bool) ([]instance, error) {
	optima := map[string]*big.Int{}
	for _, folder := range []string{filepath.Join(dir, ".."), dir} {
		for _, name := range []string{"MANIFEST.tsv", "PEERS.tsv"} {
			if err := readManifest(filepath.Join(folder, name), optima); err != nil {
				return nil, err
			}
		}
	}
	var instances []instance
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		match := instanceFile.FindStringSubmatch(entry.Name())
		if match == nil || !filter.MatchString(match[1]) {
			return nil
		}
		in := instance{name: match[1], options: solver.Options{Exact: exact}}
		if in.knapsack, err = loadFile(path); !exact {
			in.optimum = optima[path]
		}
		for i := 0; match[2] == "kp" && i < len(in.Items); i++ {
			in.Items[i] = solver.Item{Weight: in.Items[i].Profit, Profit: in.Items[i].Weight}
			in.options.Stock = append(in.options.Stock, solver.Stock{Max: big.NewInt(1)})
		}
		instances = append(instances, in)
		return err
	})
	return instances, err
}

// readManifest adds the optima in a file, if it exists, by the path of each instance.
func readManifest(path string, optima map[string]*big.Int) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "file") || !slices.Contains(rows[0], "optimum") {
		return fmt.Errorf("%s needs the columns file and optimum", path)
	}
	file, optimum := slices.Index(rows[0], "file"), slices.Index(rows[0], "optimum")
	for _, row := range rows[1:] {
		value, ok := new(big.Int).SetString(row[optimum], 10)
		if !ok {
			return fmt.Errorf("%s: optimum %q is not an integer", path, row[optimum])
		}
		optima[filepath.Join(filepath.Dir(path), row[file])] = value
	}
	return nil
}
