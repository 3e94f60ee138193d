package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// maxWrapping is how many objects deep the array of items is sought.
const maxWrapping = 4

// openJSON reads an array of records, an object that holds one, or JSON Lines.
func openJSON(text []byte, options Options) (*File, error) {
	if err := options.allow("JSON", "--table --skip --totals"); err != nil {
		return nil, err
	}
	values, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	if len(values) == 1 && values[0].isArray() && skipJSONSpace(values[0].text, 1) == len(values[0].text)-1 {
		return &File{Feed: func(builder *source.Builder) error { return builder.ReadJSON([]byte("[]")) }}, nil
	}
	finder := arrayFinder{lines: lineCounter{text: text}, options: options}
	if len(values) == 1 {
		finder.search("", values[0], 0)
	}
	if len(values) > 1 || values[0].isObject() && !finder.foundItems() && options.Table == "" {
		finder.add("", nil, values) // JSON Lines, perhaps of one line
	}
	chosen, err := finder.choose()
	if err != nil {
		return nil, err
	}
	return openTable(chosen.header, options)
}

// An arrayFinder collects the arrays that could hold the items.
type arrayFinder struct {
	lines   lineCounter
	options Options
	found   []candidate
}

func (a *arrayFinder) search(path string, value jsonValue, depth int) {
	if value.isArray() {
		a.add(path, nil, value.elements())
	}
	if !value.isObject() || depth == maxWrapping {
		return
	}
	// pandas and many APIs write {"columns": [names], "data": [[cells]]}.
	var columns []jsonValue
	for key, member := range value.members() {
		if string(key) == "columns" && member.isArray() {
			columns = member.elements()
		}
	}
	for key, member := range value.members() {
		inner := strings.TrimPrefix(path+"."+string(key), ".")
		if member.isArray() {
			a.add(inner, columns, member.elements())
		} else {
			a.search(inner, member, depth+1)
		}
	}
}

func (a *arrayFinder) add(path string, columns, records []jsonValue) {
	if len(records) > 0 && (records[0].isObject() || records[0].isArray() || records[0].isNull()) {
		g := recordGrid(&a.lines, columns, records)
		a.found = append(a.found, candidate{name: path, header: findHeader(g, a.options)})
	}
}

func (a *arrayFinder) foundItems() bool {
	return slices.ContainsFunc(a.found, func(c candidate) bool { return c.header.isComplete() })
}

func (a *arrayFinder) choose() (candidate, error) {
	if a.options.Table != "" {
		var names []string
		for _, c := range a.found {
			names = append(names, c.name)
		}
		if at := indexName(names, a.options.Table); at >= 0 {
			return a.found[at], nil
		}
		return candidate{}, fmt.Errorf("no array under the key %s; the keys with arrays are %s", cell.Quote(a.options.Table), listNames(names))
	}
	if len(a.found) == 0 {
		return candidate{}, errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
	}
	return choose(a.found, "array", "--table")
}
