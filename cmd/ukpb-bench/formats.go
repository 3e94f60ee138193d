package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// A format is a way to write an instance for a peer.
type format struct {
	suffix string
	encode func(instance) []byte
}

var (
	ukpFormat     = format{".ukp", encodeUKP}
	kpFormat      = format{".bkp", encodeKP}
	lpFormat      = format{".lp", encodeLP}
	zeroOneFormat = format{".txt", encodeZeroOne}
)

// save writes the instance into dir, and returns the file's path.
func (f format) save(dir string, in instance) (string, error) {
	path := filepath.Join(dir, in.name+f.suffix)
	return path, os.WriteFile(path, f.encode(in), 0o666)
}

func saveAll(dir string, instances []instance) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, in := range instances {
		f := ukpFormat
		if in.options.Stock != nil {
			f = lpFormat
		}
		if _, err := f.save(dir, in); err != nil {
			return err
		}
	}
	return nil
}

func encodeUKP(in instance) []byte {
	text := fmt.Appendf(nil, "n: %d\nc: %v\nbegin data\n", len(in.Items), in.Capacity)
	for _, item := range in.Items {
		text = fmt.Appendf(text, "%d %d\n", item.Weight, item.Profit)
	}
	return append(text, "end data\n"...)
}

// noStock stands for no maximum in the output of encodeKP.
const noStock = -1

// encodeKP writes the number of types and the capacity, and then each type's
// profit, weight and stock.
func encodeKP(in instance) []byte {
	text := fmt.Appendf(nil, "%d\n%v\n", len(in.Items), in.Capacity)
	for i, item := range in.Items {
		most := int64(noStock)
		if stock := in.options.Stock; stock != nil {
			most = stock[i].Max.Int64()
		}
		text = fmt.Appendln(text, item.Profit, item.Weight, most)
	}
	return text
}

func encodeLP(in instance) []byte {
	var profit, weight, bounds, integers []byte
	for i, item := range in.Items {
		profit = fmt.Appendf(profit, "+%d x%d\n", item.Profit, i)
		weight = fmt.Appendf(weight, "+%d x%d\n", item.Weight, i)
		bounds = fmt.Appendf(bounds, "x%d <= %v\n", i, in.options.Stock[i].Max)
		integers = fmt.Appendf(integers, "x%d\n", i)
	}
	return fmt.Appendf(nil, "Maximize\n%sSubject To\n%s<= %v\nBounds\n%sGeneral\n%sEnd\n", profit, weight, in.Capacity, bounds, integers)
}

// encodeZeroOne splits each stock into bundles of 1, 2, 4 and so on, from which
// any count can be made.
func encodeZeroOne(in instance) []byte {
	var text []byte
	bundles := 0
	for i, item := range in.Items {
		for left, copies := in.options.Stock[i].Max.Int64(), int64(1); left > 0; left, copies = left-copies, 2*copies {
			copies = min(copies, left)
			text = fmt.Appendf(text, "%d %d\n", copies*item.Profit, copies*item.Weight)
			bundles++
		}
	}
	return fmt.Appendf(nil, "%d %v\n%s", bundles, in.Capacity, text)
}
