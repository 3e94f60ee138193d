package query

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/solver"
)

// Cut gives the plan that cuts an order from the least stock.
var Cut = container(&Function{
	Name:      "ukpb_cut",
	Arguments: []string{"source", "stock", "options"},
	Columns:   []string{"pattern", "bars", "stock_length", "waste", "id", "name", "length", "count"},
	Options:   []string{"kerf", "trim", "by", "max_pieces/bin", "prefer/cut", "stock", "length"},
	reads: []catalog.Column{
		{Role: catalog.Weight, Key: "length", Alias: "weight", Required: true},
		{Role: catalog.MaxCount, Key: "quantity", Alias: "qty", ZeroSkips: true, Others: &catalog.OtherQuantities, Doubt: catalog.Quantity},
	},
	doubts: []*catalog.Doubt{catalog.Enabled, catalog.Material},
	second: kindsOf("length", nil, catalog.Material),
}, goal{
	holder: "bar", rows: binlimit.Lengths, place: cut,
	shortage: "there is too little stock to cut every piece; raise a max_count, or add a length",
})

// Pack gives the plan that places every piece in the cheapest bins.
var Pack = container(&Function{
	Name:      "ukpb_pack",
	Arguments: []string{"source", "bins", "options"},
	Columns:   []string{"bin", "bin_id", "bin_name", "id", "name", "weight", "count"},
	Options:   slices.Concat(binOptions, []string{"by", "bins"}),
	reads:     parcels(catalog.Copies),
	doubts:    []*catalog.Doubt{catalog.Enabled, catalog.Conflicts, catalog.AnySize},
	second:    kindsOf("capacity", nil, catalog.AnySize),
}, goal{
	holder: "bin", rows: binlimit.Rows, copies: binlimit.Copies, place: pack,
	shortage: "there are too few bins to place every piece; raise a max_count, or add a kind of bin",
})

// Fill gives the plan of the most profit in the bins that there are.
var Fill = container(&Function{
	Name:      "ukpb_fill",
	Arguments: []string{"source", "bins", "options"},
	Columns:   []string{"bin", "bin_id", "bin_name", "id", "name", "weight", "profit", "count"},
	Options:   slices.Concat(binOptions, []string{"by", "bins", "profit/bin"}),
	reads:     append(parcels(catalog.Offer), catalog.Column{Role: catalog.Profit, Key: "profit", Alias: "value", Required: true}),
	doubts:    []*catalog.Doubt{catalog.Enabled, catalog.Conflicts, catalog.AnySize},
	second:    kindsOf("capacity", catalog.OneOfEach, catalog.AnySize),
}, goal{holder: "bin", rows: binlimit.Rows, copies: binlimit.Copies, optional: true, place: fill})

// Split gives the plan that shares the pieces among some parts most evenly.
var Split = container(&Function{
	Name:      "ukpb_split",
	Arguments: []string{"source", "parts", "options"},
	Columns:   []string{"part", "part_weight", "id", "name", "weight", "count"},
	Options:   slices.Concat(binOptions, []string{"min_pieces/bin", "minimize"}),
	reads:     parcels(catalog.Copies),
	doubts:    []*catalog.Doubt{catalog.Enabled, catalog.Conflicts},
}, goal{
	holder: "part", rows: binlimit.Rows, copies: binlimit.SharedCopies, place: split,
	shortage: "no split keeps every part within its limits; loosen one, or change the number of parts",
})

var binOptions = []string{"at_most/bin", "max_pieces/bin", "at_most_per", "excludes/bin", "weight"}

// A goal is what sets cut, pack, fill and split apart, beside their columns and options.
type goal struct {
	// holder is what the pieces go into.
	holder string
	// rows and copies are the limits on a source. Without the second, a quantity may have any size.
	rows, copies int64
	// optional lets pieces be left out, and shortage says why they could not all be placed.
	optional bool
	shortage string
	// place returns a plan whose Cost is the objective.
	place func(context.Context, *job) (solver.Plan, error)
}

func (g *goal) cuts() bool   { return g.holder == "bar" }
func (g *goal) splits() bool { return g.holder == "part" }

// container adds what the four have in common. Their rows are a [*Plan].
func container(f *Function, g goal) *Function {
	f.Columns, f.TypicalRows, f.timeLimit = append(f.Columns, "status", "objective", "bound"), 100, planTime
	f.Options = append(f.Options, "quantity", "id", "name", "where", "ignore", "infeasible", "time_limit", "memory_limit")
	f.reads = append(f.reads, labels...)
	if f.accept = acceptKinds; g.splits() {
		f.accept = acceptParts
	}
	f.rows = func(ctx context.Context, p *Problem) (Rows, error) {
		plan, err := (&job{goal: &g, Problem: p, families: families{problem: p}}).run(ctx)
		if errors.Is(err, ErrInfeasible) && p.options.Infeasible == "empty" {
			return &Plan{Function: f, Options: &p.options, Infeasible: true}, nil
		} else if err != nil {
			return nil, err
		}
		return plan, nil
	}
	return f
}

var labels = []catalog.Column{{Role: catalog.ID, Key: "id"}, {Role: catalog.Name, Key: "name"}}

func parcels(uncounted *catalog.Doubt) []catalog.Column {
	return []catalog.Column{
		{Role: catalog.Weight, Key: "weight", Required: true},
		{Role: catalog.MaxCount, Key: "quantity", Alias: "qty", ZeroSkips: true, Doubt: uncounted},
	}
}

func cut(ctx context.Context, j *job) (solver.Plan, error) {
	o := &j.options
	pieces, bars := make([]solver.Piece, len(j.parcels)), make([]solver.Bar, len(j.bins))
	for i, parcel := range j.parcels {
		pieces[i] = solver.Piece{Length: parcel.Sizes[0], Quantity: j.quantity(i), Family: parcel.Family}
	}
	for k, bin := range j.bins {
		bars[k] = solver.Bar{Length: bin.Capacities[0], Cost: bin.Cost, Max: bin.Max, Family: j.kinds[k].family}
	}
	return solver.Cut(ctx, pieces, bars, solver.CutOptions{
		Kerf: j.kerf, Trim: j.trim, MaxPieces: o.MaxPieces,
		Prefer:    map[string]solver.Preference{"patterns": solver.FewerPatterns, "offcut": solver.LongerOffcut}[o.Prefer],
		TimeLimit: j.binRules.TimeLimit, MemoryLimit: j.binRules.MemoryLimit, Watch: j.binRules.Watch,
	})
}

func pack(ctx context.Context, j *job) (solver.Plan, error) {
	return solver.PackBins(ctx, j.parcels, j.bins, j.binRules)
}

func fill(ctx context.Context, j *job) (solver.Plan, error) {
	filling, err := solver.Fill(ctx, j.parcels, j.bins, j.binRules)
	return solver.Plan{Patterns: filling.Patterns, Cost: filling.Objective}, err
}

func split(ctx context.Context, j *job) (solver.Plan, error) {
	o, part := &j.options, j.bins[0]
	partition, err := solver.Split(ctx, j.parcels, int(part.Max.Int64()),
		solver.SplitOptions{BinOptions: j.binRules, AtMost: part.Capacities[1:], MinPieces: o.MinPieces, Range: o.Minimize == "range"})
	plan := solver.Plan{Cost: partition.Objective}
	for _, part := range partition.Parts {
		plan.Patterns = append(plan.Patterns, solver.Pattern{Count: one, Cuts: part.Picks})
	}
	return plan, err
}

var one = big.NewInt(1)
