package containers

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// readers know a format by the name of its folder, and take the numbers of each line.
var readers = map[string]func(lines [][]int64) (instance, error){
	"vector-packing":    readVectors,
	"packing-conflicts": readConflicts,
	"multiple-knapsack": readKnapsacks,
	"makespan":          readMakespan,
}

var errFormat = errors.New("the file is not in its folder's format")

// readFolder reads the files that the folder's OPTIMA.tsv lists, each with its best
// known objective.
func readFolder(dir string) (s set, err error) {
	s.name = filepath.Base(dir)
	read, known := readers[s.name]
	if !known {
		return s, fmt.Errorf("no format is called %s", s.name)
	}
	optima, err := os.ReadFile(filepath.Join(dir, "OPTIMA.tsv"))
	for line := range strings.Lines(string(optima)) {
		var name string
		var best int64
		if _, err := fmt.Sscan(line, &name, &best); err != nil {
			continue // the header
		}
		lines, err := readNumbers(filepath.Join(dir, name))
		if err != nil {
			return s, err
		}
		in, err := read(lines)
		if err != nil {
			return s, fmt.Errorf("%s: %w", name, err)
		}
		in.name, in.known = strings.TrimSuffix(name, ".gz"), best
		s.instances = append(s.instances, in)
	}
	return s, err
}

func readNumbers(path string) (lines [][]int64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var reader io.Reader = file
	if filepath.Ext(path) == ".gz" {
		if reader, err = gzip.NewReader(file); err != nil {
			return nil, err
		}
	}
	text, err := io.ReadAll(reader)
	for line := range strings.Lines(string(text)) {
		var numbers []int64
		for word := range strings.FieldsSeq(strings.TrimPrefix(line, "p p_cmax")) {
			n, err := strconv.ParseInt(word, 10, 64)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			numbers = append(numbers, n)
		}
		if len(numbers) > 0 {
			lines = append(lines, numbers)
		}
	}
	return lines, err
}

// readVectors reads VPSolver's .vbp: the number of sizes, the capacities, the number
// of rows, and then each row's sizes and quantity.
func readVectors(lines [][]int64) (instance, error) {
	in, numbers := instance{Question: "pack"}, slices.Concat(lines...)
	if len(numbers) < 3 || numbers[0] < 1 || numbers[0] > int64(len(numbers)-2) {
		return in, errFormat
	}
	sizes := int(numbers[0])
	if int64(len(numbers)-sizes-2) != numbers[sizes+1]*int64(sizes+1) {
		return in, errFormat
	}
	in.offer(1, 0, numbers[1:sizes+1]...)
	for row := range slices.Chunk(numbers[sizes+2:], sizes+1) {
		in.add(row[sizes], row[:sizes]...)
	}
	return in, nil
}

// readConflicts reads the number of pieces and the capacity, and then a line for each
// piece: its number from 1, its weight, and the pieces that it excludes.
func readConflicts(lines [][]int64) (instance, error) {
	in := instance{Question: "pack"}
	if len(lines) == 0 || slices.ContainsFunc(lines, func(line []int64) bool { return len(line) < 2 }) || lines[0][0] != int64(len(lines)-1) {
		return in, errFormat
	}
	in.offer(1, 0, lines[0][1])
	for i, line := range lines[1:] {
		in.add(1, line[1])
		for _, other := range line[2:] {
			in.Options.Excludes = append(in.Options.Excludes, [2]int{i, int(other) - 1})
		}
	}
	return in, nil
}
