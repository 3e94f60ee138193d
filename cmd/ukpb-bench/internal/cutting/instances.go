package cutting

import (
	"cmp"
	"fmt"
	"io/fs"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/solver"
)

type instance struct {
	Pieces []solver.Piece
	Bars   []solver.Bar
	Kerf   int64

	name string
	// The optimum is known to be from least to most, unless they are nil.
	least, most *big.Int
}

func oneStock(length int64) instance {
	return instance{Bars: []solver.Bar{{Length: length, Cost: 1}}}
}

func (in *instance) add(length, quantity int64) {
	in.Pieces = append(in.Pieces, solver.Piece{Length: length, Quantity: big.NewInt(quantity)})
}

// times returns the instance with its quantities and its stock multiplied.
func (in *instance) times(factor *big.Int) instance {
	scaled := instance{Pieces: slices.Clone(in.Pieces), Bars: slices.Clone(in.Bars), Kerf: in.Kerf}
	for i, piece := range in.Pieces {
		scaled.Pieces[i].Quantity = new(big.Int).Mul(piece.Quantity, factor)
	}
	for k, bar := range in.Bars {
		if bar.Max != nil {
			scaled.Bars[k].Max = new(big.Int).Mul(bar.Max, factor)
		}
	}
	return scaled
}

var families = []struct {
	name string
	make func(*rand.Rand) instance
}{
	{"cutting list", cuttingList},
	{"cutting list, several stocks", severalStocks},
	{"uniform", func(r *rand.Rand) instance { return uniform(r, 500, 150, 20, 100) }},
	{"wide range", func(r *rand.Rand) instance { return uniform(r, 200, 1000, 1, 700) }},
	{"three or four to a bin", func(r *rand.Rand) instance { return uniform(r, 200, 100_000, 20_000, 35_000) }},
	{"triplets", triplets},
}

func generate(seed uint64, sample int) (sets []set) {
	for _, family := range families {
		s := set{name: family.name}
		for i := range uint64(cmp.Or(sample, 10)) {
			in := family.make(rand.New(rand.NewPCG(seed, i)))
			in.name = fmt.Sprintf("%s %d", family.name, i+1)
			s.instances = append(s.instances, in)
		}
		sets = append(sets, s)
	}
	return sets
}

func between(r *rand.Rand, least, most int64) int64 { return least + r.Int64N(most-least+1) }

// cuttingList is a workshop's: 10 to 100 lengths in millimetres, by the hundred.
func cuttingList(r *rand.Rand) instance {
	in, longest := oneStock(6000), between(r, 1500, 4000)
	in.Kerf = between(r, 2, 5)
	for range between(r, 10, 100) {
		in.add(between(r, 200, longest), between(r, 100, 900))
	}
	return in
}

// severalStocks has two to five lengths, priced within a tenth of each other by the
// metre. All but the first may run out.
func severalStocks(r *rand.Rand) instance {
	in := cuttingList(r)
	var total int64
	for _, piece := range in.Pieces {
		total += piece.Length * piece.Quantity.Int64()
	}
	in.Bars = nil
	for k, length := range []int64{6000, 4800, 7200, 3600, 5400}[:between(r, 2, 5)] {
		bar := solver.Bar{Length: length, Cost: between(r, length*95/100, length*105/100)}
		if k > 0 && r.IntN(3) > 0 {
			bar.Max = big.NewInt(total / length / between(r, 3, 8))
		}
		in.Bars = append(in.Bars, bar)
	}
	return in
}

func uniform(r *rand.Rand, pieces int, bin, least, most int64) instance {
	in := oneStock(bin)
	for range pieces {
		in.add(between(r, least, most), 1)
	}
	return in
}

// triplets follows Falkenauer: each bin of the optimum is filled exactly by three.
func triplets(r *rand.Rand) instance {
	const bins = 83
	in := oneStock(1000)
	in.least, in.most = big.NewInt(bins), big.NewInt(bins)
	for range bins {
		first := between(r, 380, 490)
		second := between(r, 250, (1000-first)/2)
		in.add(first, 1)
		in.add(second, 1)
		in.add(1000-first-second, 1)
	}
	return in
}

func readFolder(dir, optimaFile string) (sets []set, err error) {
	optima, err := readOptima(optimaFile)
	if err != nil {
		return nil, err
	}
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".txt" {
			return err
		}
		in, err := readInstance(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		in.name = strings.TrimSuffix(entry.Name(), ".txt")
		in.least, in.most = optima[in.name][0], optima[in.name][1]
		if name := filepath.Base(filepath.Dir(path)); len(sets) == 0 || sets[len(sets)-1].name != name {
			sets = append(sets, set{name: name})
		}
		last := &sets[len(sets)-1]
		last.instances = append(last.instances, in)
		return nil
	})
	return sets, err
}

// readInstance reads a count, a capacity, and then that many lengths, each with a
// quantity or each without.
func readInstance(path string) (in instance, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return in, err
	}
	var numbers []int64
	for word := range strings.FieldsSeq(string(text)) {
		n, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return in, err
		}
		numbers = append(numbers, n)
	}
	rest := int64(len(numbers) - 2)
	if rest <= 0 || rest != numbers[0] && rest != 2*numbers[0] {
		return in, fmt.Errorf("its %d numbers are not a count, a capacity and that many pieces", len(numbers))
	}
	in = oneStock(numbers[1])
	for piece := range slices.Chunk(numbers[2:], int(rest/numbers[0])) {
		in.add(piece[0], append(piece, 1)[1])
	}
	return in, nil
}

func readOptima(path string) (map[string][2]*big.Int, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	optima := map[string][2]*big.Int{}
	for line := range strings.Lines(string(text)) {
		name, least, most := "", new(big.Int), new(big.Int)
		if _, err := fmt.Sscan(line, &name, least, most); err != nil && name != "" {
			return nil, fmt.Errorf("%s: %q: %w", path, line, err)
		}
		optima[name] = [2]*big.Int{least, most}
	}
	return optima, err
}
