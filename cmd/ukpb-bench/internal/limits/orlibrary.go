package limits

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// readORLibrary reads mknap1, mknap2 and mknapcb1 of Beasley's OR-Library from a
// folder, each as NAME.txt.gz, and the last one's optima from mknapcb1-optima.tsv.
func readORLibrary(folder string) (instances []instance, err error) {
	for _, set := range []string{"mknap1", "mknap2", "mknapcb1"} {
		text, err := unzip(filepath.Join(folder, set+".txt.gz"))
		if err != nil {
			return nil, err
		}
		var read []instance
		if set == "mknap2" {
			for _, part := range problemTitle.Split(text, -1)[1:] {
				read = append(read, numbersOf(part).mknap2())
			}
		} else {
			n := numbersOf(text)
			for range n.next(1)[0] / tenths {
				read = append(read, n.mknap())
			}
		}
		for i, in := range read {
			in.set, in.name = set, fmt.Sprintf("%s %d", set, i)
			instances = append(instances, in)
		}
	}
	table, err := os.ReadFile(filepath.Join(folder, "mknapcb1-optima.tsv"))
	for n := numbersOf(string(table)); len(*n) >= 2; {
		row := n.next(2)
		for i := range instances {
			if instances[i].name == fmt.Sprintf("mknapcb1 %d", row[0]/tenths) {
				instances[i].optimum = big.NewInt(row[1])
			}
		}
	}
	return instances, err
}

var problemTitle = regexp.MustCompile(`problem \w+\.DAT`)

func unzip(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	reader, err := gzip.NewReader(file)
	if err != nil {
		return "", errors.Join(err, file.Close())
	}
	text, err := io.ReadAll(reader)
	return string(text), errors.Join(err, file.Close())
}

// tenths scales every number, since some profits have a decimal place.
const tenths = 10

type numbers []int64

func numbersOf(text string) *numbers {
	var n numbers
	for word := range strings.FieldsSeq(text) {
		if x, err := strconv.ParseFloat(word, 64); err == nil {
			n = append(n, int64(math.Round(x*tenths)))
		}
	}
	return &n
}

// next takes so many numbers, with zeros past the end.
func (n *numbers) next(count int64) []int64 {
	taken := make([]int64, count)
	*n = (*n)[copy(taken, *n):]
	return taken
}

func (n *numbers) mknap() instance {
	head := n.next(3)
	columns, rows := head[0]/tenths, head[1]/tenths
	profits, uses := n.next(columns), n.next(rows*columns)
	return zeroOne(profits, uses, n.next(rows), head[2])
}

func (n *numbers) mknap2() instance {
	head := n.next(2)
	rows, columns := head[0]/tenths, head[1]/tenths
	profits, capacities, uses := n.next(columns), n.next(rows), n.next(rows*columns)
	return zeroOne(profits, uses, capacities, n.next(1)[0])
}

func zeroOne(profits, uses, capacities []int64, optimum int64) instance {
	in := instance{capacity: capacities[0] / tenths}
	for j, profit := range profits {
		var column []int64
		for i := range capacities {
			column = append(column, uses[i*len(profits)+j]/tenths)
		}
		in.add(column[0], profit, column[1:]...)
	}
	for i, capacity := range capacities[1:] {
		in.between(i, none, capacity/tenths)
	}
	if in.atMostEach(1); optimum > 0 {
		in.optimum = big.NewInt(optimum)
	}
	return in
}
