package bound

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A Rounding is the fractional solution behind a bound, rounded down to leave
// room for a few more pieces. Where the bound is tight an optimum is usually a
// rounding and one to four other pieces, and lookups find those long before a
// table could grow to the whole solution. Roundings only suggest solutions;
// they prove nothing. The zero value has no pieces.
type Rounding struct {
	group.Path
	items, counts [2]int64
}

// copies is so many of one candidate. The zero candidate is the best item.
type copies struct {
	*group.Candidate
	count int64
}

// appendRounding appends the sum of up to two kinds of copies, if it can be of use.
func appendRounding(n *group.Narrow, roundings []Rounding, kinds ...copies) []Rounding {
	var r Rounding
	for i, c := range kinds {
		if c.Weight > 0 && c.count > 0 {
			residue := wide.Product(c.Residue, c.count).Mod(wide.Of(n.Modulus)).Int64()
			r.Path = n.Join(r.Path, group.Path{Residue: residue, Weight: group.Product(c.Weight, c.count), Cost: group.Product(c.Cost, c.count)})
			r.items[i], r.counts[i] = int64(c.Item), c.count
		}
	}
	if r.Weight == 0 || r.Weight > min(n.Room, group.Ceiling-1) || r.Cost >= n.Cutoff {
		return roundings
	}
	return append(roundings, r)
}

// AppendPicks appends the pieces of the rounding.
func (r *Rounding) AppendPicks(picks []model.Pick) []model.Pick {
	for i, count := range r.counts {
		if count > 0 {
			picks = append(picks, model.Pick{Item: int(r.items[i]), Count: wide.Of(count)})
		}
	}
	return picks
}

// A Finisher finds the one candidate that best completes a rounding.
type Finisher struct {
	Rounding
	Item int   // -1 for none
	Cost int64 // of the solution with that item, or else just below the cutoff
	// Window holds the candidates that leave no more slack than a better solution can
	// afford. Nearly all leave more.
	Window group.Window
}

// NewFinisher returns the finisher of a rounding, with no candidate yet.
func NewFinisher(n *group.Narrow, r Rounding) Finisher {
	f := Finisher{Rounding: r, Window: group.Window{Target: n.Distance(r.Residue, n.Target), Slack: n.Modulus}}
	f.record(n, -1, n.Cutoff-1)
	return f
}

func (f *Finisher) record(n *group.Narrow, item int, cost int64) {
	if f.Item, f.Cost = item, cost; n.SlackCost > 0 {
		f.Window.Slack = min(f.Window.Slack, (cost-f.Path.Cost)/n.SlackCost)
	}
}

// Consider tries some candidates.
func (f *Finisher) Consider(n *group.Narrow, batch []group.Candidate) {
	for i := range batch {
		c := &batch[i]
		slack := n.Distance(c.Residue, f.Window.Target)
		if slack > f.Window.Slack {
			continue
		}
		cost := f.Path.Cost + c.Cost + group.Product(n.SlackCost, slack)
		if cost <= f.Cost && n.Fits(f.Weight+c.Weight, slack) && (cost < f.Cost || f.Item < 0 || n.Problem.Items.Precedes(c.Item, f.Item)) {
			f.record(n, c.Item, cost)
		}
	}
}

// Conclude offers the solution with the best candidate.
func (f *Finisher) Conclude(n *group.Narrow) {
	if f.Item >= 0 && f.Cost < n.Cutoff {
		n.Accept(f.Cost, group.AddPiece(f.AppendPicks(n.Picks[:0]), f.Item))
	}
}

// TryRoundings completes the first two roundings that could meet the bound,
// alone and with the best single candidate of the scan, or without one of the list.
func TryRoundings(n *group.Narrow, a *Assessment, scan *group.Scan, list []group.Candidate) {
	finishers := make([]Finisher, 0, 2)
	for _, r := range a.Roundings {
		if len(finishers) == cap(finishers) || a.Total(&n.Group, r.Path) > n.Lower {
			continue
		}
		if cost := n.Finish(r.Path); cost < n.Cutoff {
			n.Accept(cost, r.AppendPicks(n.Picks[:0]))
		}
		finishers = append(finishers, NewFinisher(n, r))
	}
	if len(finishers) == 0 || !n.Open() {
		return
	}
	sieve := group.Sieve{Rates: group.NoRates}
	consider := func(batch []group.Candidate) {
		for i := range finishers {
			finishers[i].Consider(n, batch)
		}
		sieve.Windows = [2]group.Window{finishers[0].Window, finishers[len(finishers)-1].Window}
	}
	if scan != nil {
		scan.Most = n.Cutoff - 1
		consider(nil)
		scan.Each(1, &sieve, consider)
	}
	for batch := range group.Batches(n.Tab, list) {
		consider(batch)
	}
	for i := range finishers {
		finishers[i].Conclude(n)
	}
}
