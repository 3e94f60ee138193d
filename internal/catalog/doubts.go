package catalog

import (
	"slices"
	"strings"
)

// A Doubt is something that a column without a role may mean, to judge by its
// name. To pass over such a column could answer another problem than the user's.
type Doubt struct {
	Kind DoubtKind
	// Option is the key of the option that makes use of the column.
	Option string
	// Words raise the doubt, and are written as [Loosen] leaves them. The name is
	// made of them and of fillers, as is units_in_stock, or else has one at Place.
	Words, fillers []string
	Place          Place
}

// A DoubtKind says how to tell whether a doubtful column would change an answer.
type DoubtKind uint8

const (
	// Ceiling is a column that may hold the most that can be taken of a row.
	Ceiling DoubtKind = iota
	// Floor is one that may hold the least, if any is.
	Floor
	// Switch is one that may say whether a row is to be used at all.
	Switch
	// Link is one that may list the rows that a row needs, or rules out.
	Link
	// Apart is one whose values may not share a bar or a payment.
	Apart
	// Rival is one that may hold the numbers of the role that Option chooses,
	// where those came from a stand-in or from no column.
	Rival
	// Size is any column at all, which may be a size if the bins have it too.
	Size
)

// A Place is where a longer name may have a word, and still raise its doubt.
type Place uint8

// The places.
const (
	Nowhere Place = iota
	LastWord
	AnyWord
)

// The words that raise a doubt. Each function lists those that it minds.
var (
	Stock = &Doubt{
		Kind: Ceiling, Option: "max_count",
		Words:   []string{"stock", "instock", "onhand", "available", "inventory", "quantity", "quantities", "qty"},
		fillers: []string{"is", "units", "items", "pcs", "count", "level", "left", "total", "current", "max", "s"},
	}
	MinOrder = &Doubt{
		Kind: Floor, Option: "min_order",
		Words:   []string{"moq", "minorder", "minimumorder"},
		fillers: []string{"qty", "quantity", "size", "units", "pcs", "s"},
	}
	Needs = &Doubt{
		Kind: Link, Option: "requires",
		Words:   []string{"requires", "needs", "dependson", "dependency", "dependencies", "prerequisite", "predecessor", "blockedby"},
		fillers: []string{"id", "s"},
	}
	Conflicts = &Doubt{
		Kind: Link, Option: "excludes",
		Words:   []string{"excludes", "exclusion", "conflict", "incompatible", "mutuallyexclusive", "exclusivewith"},
		fillers: []string{"with", "id", "s"},
	}
	Enabled = &Doubt{
		Kind: Switch, Option: "where",
		Words:   []string{"enabled", "active", "included", "include"},
		fillers: []string{"is", "flag"},
	}
	Material = &Doubt{
		Kind: Apart, Option: "where", Place: LastWord,
		Words:   []string{"material", "profile", "section", "species", "grade", "thickness", "colour", "color"},
		fillers: []string{"type", "name", "code", "size", "id", "s"},
	}
	Party = &Doubt{
		Kind: Apart, Option: "by", Place: LastWord,
		Words:   []string{"customer", "client", "debtor", "creditor", "payer", "payee", "supplier", "vendor", "contact", "company", "account", "currency"},
		fillers: []string{"name", "number", "no", "code", "id", "ref", "s"},
	}
	// These are for [Column.Doubt], where a role has a default. That of the id matters
	// only to rules, which would name other rows by their rowids or positions.
	numbering = &Doubt{Kind: Rival, Option: "id", Place: LastWord, Words: []string{"id", "no", "nr", "number", "key", "ref", "code"}}
	Earnings  = &Doubt{Kind: Rival, Option: "profit", Place: LastWord, Words: []string{"profit", "value"}}
	Quantity  = &Doubt{
		Kind: Rival, Option: "quantity", Place: AnyWord,
		Words: append([]string{"quantity", "qty"}, OtherQuantities...),
	}
	// Copies is Quantity for the pieces of containers, and Offer for those of a fill.
	Copies = &Doubt{Kind: Rival, Option: "quantity", Place: AnyWord, Words: append([]string{"replicas", "copies"}, Quantity.Words...)}
	Offer  = &Doubt{Kind: Rival, Option: "quantity", Place: AnyWord, Words: slices.Concat(Copies.Words, Stock.Words)}
	// Fleet is Stock for bars and bins. Where a kind is one bin by default, it could raise that too.
	Fleet     = &Doubt{Kind: Ceiling, Option: "max_count", Words: append([]string{"count", "pcs"}, Stock.Words...), fillers: Stock.fillers}
	OneOfEach = &Doubt{Kind: Rival, Option: "max_count", Words: Fleet.Words, fillers: Stock.fillers}
	Expense   = &Doubt{Kind: Rival, Option: "cost", Place: AnyWord, Words: []string{"cost", "price", "rate", "hire", "rent", "fee", "charge", "tariff"}}
	AnySize   = &Doubt{Kind: Size, Option: "at_most"}
	// Owed is what is left of an invoice after a part payment. Balance is for a source
	// that holds only invoices, since on a statement that word is a running total.
	Owed = &Doubt{
		Kind: Rival, Option: "amount",
		Words:   []string{"openbalance", "openamount", "amountdue", "balancedue", "outstanding", "remaining"},
		fillers: []string{"invoice", "amount", "balance"},
	}
	Balance = &Doubt{Kind: Rival, Option: "amount", Words: slices.Concat(Owed.Words, []string{"balance"}), fillers: Owed.fillers}
)

// OtherQuantities are what a cutting list may call its quantities.
var OtherQuantities = []string{"count", "pcs", "pieces", "demand"}

// Raises reports whether the name of a column raises the doubt.
func (h *Header) Raises(d *Doubt, column int) bool {
	name := h.Names[column]
	switch quantity, note := cutBrackets(name); {
	case d.isMadeOf(h.forms[column].loose), d.Kind == Size && h.forms[column].loose != "":
		return true
	case note != "" && (d.Kind == Switch || !isRate(note)) && d.isMadeOf(h.loosen(quantity)):
		return true
	case d.Place == LastWord:
		quantity, unit := cutUnit(name)
		return !isRate(unit) && slices.ContainsFunc(d.Words, func(word string) bool { return EndsInWord(quantity, word) })
	default:
		return d.Place == AnyWord && slices.ContainsFunc(words(name), func(word string) bool { return slices.Contains(d.Words, Loosen(word)) })
	}
}

func (d *Doubt) isMadeOf(name string) (hasWord bool) {
	begins := func(word string) bool { return word != "" && strings.HasPrefix(name, word) }
	for name != "" {
		if i := slices.IndexFunc(d.Words, begins); i >= 0 {
			name, hasWord = name[len(d.Words[i]):], true
		} else if i := slices.IndexFunc(d.fillers, begins); i >= 0 {
			name = name[len(d.fillers[i]):]
		} else {
			return false
		}
	}
	return hasWord
}

// RivalOf returns the doubt about the role c, if any, given the name that was
// found for it: a stand-in such as value may be beside "Net profit".
func (c Column) RivalOf(found string) *Doubt {
	switch {
	case c.Chosen != "" || c.Constant != "":
		return nil
	case found == "", c.Required && found == c.Key:
		return c.Doubt
	case found == c.Alias:
		return &Doubt{Kind: Rival, Option: c.Key, Words: []string{c.Key}, Place: LastWord}
	default:
		return nil
	}
}
