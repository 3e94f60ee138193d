package ranking

import (
	"encoding/binary"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A shortlist keeps the k best solutions that it is offered, each once.
type shortlist struct {
	meter   *meter.Meter
	prices  *prices
	k       int
	optimum wide.Int // the best score, less the origin's
	ceiling wide.Int // of the prices
	shift   int      // the bits by which losses are rounded down

	// A solution that loses more than limit cannot enter.
	limit int64
	slack slackPrice

	entries priority.Queue[*entry] // worst first
	known   map[string]bool
	offers  int
	sorted  []change
	key     []byte
	credit  int64 // bytes that are reserved and not in use
}

// An entry is a solution. Its key is its changes, as varints in the items' order.
type entry struct {
	score  wide.Int
	serial int
	key    string
}

// entryBytes includes the picks that an entry will become, of which each takes at
// least two bytes of its key.
func entryBytes(key int) int64 { return 128 + int64(key)*(1+pickBytes/2) }

func (e *entry) compare(other *entry) int {
	if order := e.score.Cmp(other.score); order != 0 {
		return order
	}
	return other.serial - e.serial
}

func (l *shortlist) full() bool { return l.entries.Len() == l.k }

func (l *shortlist) setLimit(limit int64) {
	l.limit, l.slack.most = limit, 4*largest
	if l.prices.model.Sense == model.Exactly {
		l.slack.most = 0
	} else if l.slack.rate > 0 {
		l.slack.most = max(limit, 0) / l.slack.rate
	}
}

// offer takes a solution as its changes to the origin. It returns errListed
// once no other can enter.
func (l *shortlist) offer(changes []change) error {
	if err := l.meter.Spend(model.WideWork * len(changes)); err != nil {
		return err
	}
	var score wide.Int
	for _, c := range changes {
		if c.copies != 0 {
			score = score.Add(l.prices.scored.At(int(c.item)).Profit.Times(c.copies))
		}
	}
	if l.full() && !l.entries.Least().score.Less(score) || l.lossOf(score) > l.limit {
		return nil
	}
	if l.spell(changes); l.known[string(l.key)] {
		return nil
	}
	if l.full() {
		worst := l.entries.Take()
		l.credit += entryBytes(len(worst.key))
		delete(l.known, worst.key)
	}
	if l.credit -= entryBytes(len(l.key)); l.credit < 0 {
		if err := l.meter.Reserve(-l.credit); err != nil {
			return err
		}
		l.credit = 0
	}
	l.offers++
	e := &entry{score, l.offers, string(l.key)}
	l.known[e.key] = true
	if l.entries.Add(e); !l.full() {
		return nil
	}
	needed := l.entries.Least().score.Plus(1)
	if l.optimum.Less(needed) {
		return errListed
	}
	l.setLimit(l.lossOf(needed))
	return nil
}

// spell sets key to that of the changes, which may name an item twice.
func (l *shortlist) spell(changes []change) {
	l.sorted, l.key = append(l.sorted[:0], changes...), l.key[:0]
	slices.SortFunc(l.sorted, func(a, b change) int { return int(a.item - b.item) })
	for i, c := range l.sorted {
		if i+1 < len(l.sorted) && l.sorted[i+1].item == c.item {
			l.sorted[i+1].copies += c.copies
		} else if c.copies != 0 {
			l.key = binary.AppendVarint(binary.AppendVarint(l.key, int64(c.item)), c.copies)
		}
	}
}

// lossOf returns the loss of a solution with this score, or largest if that is less.
func (l *shortlist) lossOf(score wide.Int) int64 {
	return min(l.ceiling.Sub(score.Mul(l.prices.rate.Weight)).Rsh(l.shift).Int64(), largest)
}

func (l *shortlist) list() List {
	slices.SortFunc(l.entries.Elements, func(a, b *entry) int { return b.compare(a) })
	list := List{origin: l.prices.origin, changes: make([][]model.Pick, l.entries.Len())}
	for i, e := range l.entries.Elements {
		for key := []byte(e.key); len(key) > 0; {
			item, itemSize := binary.Varint(key)
			copies, copiesSize := binary.Varint(key[itemSize:])
			list.changes[i] = append(list.changes[i], model.Pick{Item: int(item), Count: wide.Of(copies)})
			key = key[itemSize+copiesSize:]
		}
	}
	return list
}
