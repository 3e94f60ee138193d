package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// MaxOptionsSize is how many bytes of JSON the options may be. Only arrays of pairs
// need so many, and any other value is held to maxValueSize.
const MaxOptionsSize, maxValueSize = 64 << 20, 1 << 16

// Set sets one option from a flag. The key is as in JSON ("time_limit"), and
// each text is plain: kg, true, 0.5, m3=67. Only an option that repeats has
// more than one.
func (o *Options) Set(key string, texts ...string) error {
	option, columns := Lookup(key), map[string]bool{}
	for _, text := range texts {
		if option.add == nil {
			if !option.set(o, flagValue(text)) {
				return fmt.Errorf("%s must be %s, not %s", Flag(key), option.wants, cell.Quote(text))
			}
		} else if column, rest, ok := option.split(text); !ok {
			form, _, _ := strings.Cut(option.Help[1:], "`")
			return fmt.Errorf("%s must be %s, not %s", Flag(key), form, cell.Quote(text))
		} else if err := option.addColumn(o, columns, column, flagValue(rest)); err != nil {
			return fmt.Errorf("%s: %w", Flag(key), err)
		}
	}
	return nil
}

// Parse reads a JSON object that may have the options with the given ids. A null
// leaves its option unset.
func (o *Options) Parse(text []byte, ids []string) error {
	if len(text) > MaxOptionsSize {
		return fmt.Errorf("%d bytes, and the limit is %d", len(text), MaxOptionsSize)
	}
	refuse := func(format string, args ...any) error {
		keys := make([]string, len(ids))
		for i, id := range ids {
			keys[i] = KeyOf(id)
		}
		return fmt.Errorf("%s; the keys are %s", fmt.Sprintf(format, args...), strings.Join(keys, ", "))
	}
	err := members(text, func(key string, v value) (err error) {
		at := slices.IndexFunc(ids, func(id string) bool { return key != "" && id[0] == key[0] && KeyOf(id) == key })
		if at < 0 {
			return refuse("unknown key %s", cell.Quote(key))
		}
		switch option := Lookup(ids[at]); {
		case v.isNull():
		case len(v.text) > maxValueSize && (key != "requires" && key != "excludes" || !v.isArray()):
			return fmt.Errorf("%s has %d bytes, and the limit is %d", key, len(v.text), maxValueSize)
		case option.Nested != nil && !v.isObject():
			return fmt.Errorf(`%s must be an object such as {"%s":"COLUMN"}, not %s`, key, option.Nested[0], v)
		case option.Nested != nil:
			o.Second = new(Options)
			err = o.Second.Parse([]byte(v.text), option.Nested)
		case option.add != nil && !v.isObject():
			return fmt.Errorf("%s must be an object whose keys are columns, not %s", key, v)
		case option.add != nil:
			columns := map[string]bool{}
			err = members([]byte(v.text), func(column string, v value) error { return option.addColumn(o, columns, column, v) })
		case !option.set(o, v):
			return refuse("%s must be %s, not %s", key, option.wants, v)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		return nil
	})
	if err != nil && jsonwalk.Object(text, func(_, _ []byte) error { return nil }) != nil {
		err = refuse(`%s is not a JSON object such as {"exact":true}`, cell.Quote(text))
	}
	return err
}

// addColumn adds a member of the option, and its column to those that it has named.
func (option *Option) addColumn(o *Options, columns map[string]bool, column string, v value) error {
	switch columns[column] = true; {
	case column == "":
		return errors.New("a column's name is empty")
	case len(columns) > MaxColumns:
		return fmt.Errorf("%s makes more than %d columns, which is the limit", cell.Label(column), MaxColumns)
	default:
		return option.add(o, column, v)
	}
}

// members calls visit for each member of a JSON object, and refuses a repeated key.
func members(object []byte, visit func(key string, v value) error) error {
	seen := map[string]bool{}
	return jsonwalk.Object(object, func(quoted, text []byte) error {
		key := string(jsonwalk.Unquote(quoted))
		if seen[key] {
			return fmt.Errorf("%s is given twice", cell.Label(key))
		}
		seen[key] = true
		return visit(key, jsonValue(text))
	})
}

// A value is what the user gave for an option. In JSON it is either a string
// (quoted) or something else (bare). The text of a flag may stand for both.
type value struct {
	text         string
	quoted, bare bool
}

func flagValue(text string) value { return value{text: text, quoted: true, bare: true} }

func jsonValue(text []byte) value {
	if text[0] == '"' {
		return value{text: string(jsonwalk.Unquote(text)), quoted: true}
	}
	return value{text: string(text), bare: true}
}

func (v value) isFlag() bool   { return v.quoted && v.bare }
func (v value) isNull() bool   { return !v.quoted && v.text == "null" }
func (v value) isObject() bool { return !v.quoted && v.text[0] == '{' }
func (v value) isArray() bool  { return !v.quoted && v.text[0] == '[' }

func (v value) number() (decimal.Number, bool) {
	text := []byte(v.text)
	n, err := decimal.Parse(text)
	if !v.quoted {
		n = n.Settled()
	}
	return n, v.bare && err == nil && !jsonwalk.IsInfinity(text)
}

// amount takes a number in a string too, as an imported table gives it to json_object.
func (v value) amount() (decimal.Number, bool) {
	v.bare = true
	return v.number()
}

// String returns v as an error shows it.
func (v value) String() string {
	if v.quoted {
		return cell.Quote(v.text)
	}
	return cell.Label(v.text)
}
