package rules

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// readConflicts reads the instances of Bettinelli, Cacchiani and Malaguti that a folder's
// OPTIMA.tsv lists, and unpacks each into another folder.
func readConflicts(folder, scratch string) (instances []instance, err error) {
	optima, err := os.ReadFile(filepath.Join(folder, "OPTIMA.tsv"))
	if err != nil {
		return nil, err
	}
	for _, line := range strings.Split(strings.TrimSpace(string(optima)), "\n")[1:] {
		fields := append(strings.Split(line, "\t"), "", "")
		packed, err := os.ReadFile(filepath.Join(folder, fields[0]))
		if err != nil {
			return nil, err
		}
		unpacker, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return nil, err
		}
		text, err := io.ReadAll(unpacker)
		if err != nil {
			return nil, err
		}
		in := parseConflicts(string(text))
		in.set, in.name = "conflicts", strings.TrimSuffix(fields[0], ".gz")
		if in.path = filepath.Join(scratch, in.name); fields[2] == "yes" {
			in.optimum, _ = strconv.ParseFloat(fields[1], 64)
		}
		if err := os.WriteFile(in.path, text, 0o600); err != nil {
			return nil, err
		}
		instances = append(instances, in)
	}
	return instances, nil
}

// parseConflicts reads AMPL data: the capacity, rows of index, profit and weight, and pairs.
func parseConflicts(text string) (in instance) {
	var items [][]string
	bars := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(text, ";", "")) {
		switch words := strings.Fields(line); {
		case len(words) == 4 && words[1] == "c":
			in.args = []string{"solve", "--capacity", words[3], "--max-count", "1", "--excludes", "bars"}
		case len(words) == 3 && words[0] != "set":
			items = append(items, words)
		case len(words) == 2:
			bars[words[0]] = append(bars[words[0]], words[1])
		}
	}
	var csv strings.Builder
	csv.WriteString("id,profit,weight,bars\n")
	for _, item := range items {
		fmt.Fprintf(&csv, "%s,%s\n", strings.Join(item, ","), strings.Join(bars[item[0]], ";"))
	}
	in.csv = csv.String()
	return in
}
