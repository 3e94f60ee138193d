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

	"github.com/ukpb/ukpb/internal/ukpfile"
	"github.com/ukpb/ukpb/solver"
)

type instance struct {
	ukpfile.Instance
	name string
	// stock is nil if every type is unlimited.
	stock []solver.Stock
	// optimum is the manifest's, or nil.
	optimum *big.Int
}

var instanceFile = regexp.MustCompile(`^(.+)\.s?ukp(\.gz)?$`)

func loadFolder(dir string, filter *regexp.Regexp) ([]instance, error) {
	optima, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	var instances []instance
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		match := instanceFile.FindStringSubmatch(entry.Name())
		if match == nil || !filter.MatchString(match[1]) {
			return nil
		}
		loaded, err := ukpfile.Load(path)
		instances = append(instances, instance{Instance: loaded, name: match[1], optimum: optima[path]})
		return err
	})
	return instances, err
}

// readManifest returns the optima in a folder's MANIFEST.tsv, if it has one, by
// the path of each instance.
func readManifest(dir string) (map[string]*big.Int, error) {
	path := filepath.Join(dir, "MANIFEST.tsv")
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "file") || !slices.Contains(rows[0], "optimum") {
		return nil, fmt.Errorf("%s needs the columns file and optimum", path)
	}
	file, optimum := slices.Index(rows[0], "file"), slices.Index(rows[0], "optimum")
	optima := map[string]*big.Int{}
	for _, row := range rows[1:] {
		value, ok := new(big.Int).SetString(row[optimum], 10)
		if !ok {
			return nil, fmt.Errorf("%s: optimum %q is not an integer", path, row[optimum])
		}
		optima[filepath.Join(dir, row[file])] = value
	}
	return optima, nil
}
