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

// maxRecords leaves room for a header above the most rows that a source may have.
const maxRecords = source.MaxRows + 1

var errTooLong = fmt.Errorf("more than the limit of %d rows", source.MaxRows)

// openJSON reads an array of records, an object that holds one, an object of
// columns or of records, or JSON Lines.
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
		if err := finder.search("", values[0], jsonValue{}, 0); err != nil {
			return nil, err
		}
	}
	bare := len(values) == 1 && values[0].isObject() && !finder.foundItems() && options.Table == ""
	if bare {
		if h := keyedHeader(values[0], options); h != nil {
			return openTable(h, options)
		}
	}
	if len(values) > 1 || bare {
		finder.add("", jsonValue{}, values) // JSON Lines, perhaps of one line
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

// search looks for arrays in a value. Columns is its neighbour of that name, if any.
func (a *arrayFinder) search(path string, value, columns jsonValue, depth int) error {
	if value.startsWithRecord() {
		records, ok := value.elements(maxRecords)
		if !ok {
			return errTooLong
		}
		a.add(path, columns, records)
	}
	if !value.isObject() || depth == maxWrapping {
		return nil
	}
	// pandas and many APIs write {"columns": [names], "data": [[cells]]}.
	columns = jsonValue{}
	for key, member := range value.members() {
		if string(key) == "columns" && member.isArray() && member.length() > 0 {
			columns = member
		}
	}
	for key, member := range value.members() {
		if err := a.search(strings.TrimPrefix(path+"."+string(key), "."), member, columns, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (a *arrayFinder) add(path string, columns jsonValue, records []jsonValue) {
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
