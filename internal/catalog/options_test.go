package catalog_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/decimal"
)

const everyOption = `{"weight":"kg","profit":"p","cost":1,"id":"sku","name":"n\u00e9","min_count":"lo","max_count":"hi","exact":true,
	"prefer":"fewest","infeasible":"empty","goal":"cover","method":"paper","time_limit":0.5,"memory_limit":1e9,
	"at_most":{"m3":67.5,"fat":null},"at_least":{"m3":"-2"},"min_pieces":1,"max_pieces":1e30,
	"at_most_per":{"club":3},"at_least_per":{"position":{"GK":1,"DEF":3}},"where":{"sku":["A1",7,null],"shop":"x"}}`

var theKeys = "; the keys are " + strings.Join(catalog.Knapsack, ", ")

var badOptions = map[string]string{
	`{"wieght":"kg"}`:                 `unknown key "wieght"` + theKeys,
	`{"Exact":null}`:                  `unknown key "Exact"` + theKeys,
	`{"id":3}`:                        `id must be the name of a column, not 3` + theKeys,
	`{"weight":""}`:                   `weight must be the name of a column, or a number, not ""` + theKeys,
	`{"exact":"true"}`:                `exact must be true or false, not "true"` + theKeys,
	`{"exact":2}`:                     `exact must be true or false, not 2` + theKeys,
	`{"prefer":"most"}`:               `prefer must be "fewest", not "most"` + theKeys,
	`{"method":[]}`:                   `method must be "auto" or "paper", not []` + theKeys,
	`{"time_limit":"5"}`:              `time_limit must be a number of seconds above 0, not "5"` + theKeys,
	`{"time_limit":0}`:                `time_limit must be a number of seconds above 0, not 0` + theKeys,
	`{"time_limit":1e999999999}`:      `time_limit must be a number of seconds above 0, not 1e999999999` + theKeys,
	`{"memory_limit":-1}`:             `memory_limit must be a whole number of bytes above 0, not -1` + theKeys,
	`{"memory_limit":1.5}`:            `memory_limit must be a whole number of bytes above 0, not 1.5` + theKeys,
	`{"exact":1,"exact":0}`:           `exact is given twice`,
	`{"cost":9.0e+999}`:               `cost must be the name of a column, or a number, not 9.0e+999` + theKeys,
	`{"max_pieces":1.5}`:              `max_pieces must be a whole number of at least 0, not 1.5` + theKeys,
	`{"at_most":67}`:                  `at_most must be an object whose keys are columns, not 67`,
	`{"at_most":{"m3":"lots"}}`:       `at_most: the bound on m3 must be a number, not "lots"`,
	`{"at_least":{"m3":-9.0e+999}}`:   `at_least: the bound on m3 must be a number, not -9.0e+999`,
	`{"at_most":{"m3":1,"m3":2}}`:     `at_most: m3 is given twice`,
	`{"at_most":{"":1}}`:              `at_most: a column's name is empty`,
	`{"at_most_per":{"club":-1}}`:     `at_most_per: the bound on club must be a whole number of at least 0, not -1`,
	`{"at_least_per":{"a":{"b":[]}}}`: `at_least_per: the bound on a "b" must be a whole number of at least 0, not []`,
	`{"where":{"sku":[[1]]}}`:         `where: the value for sku must be text, a number or an array of those, not [1]`,
	`{exact:true}`:                    `"{exact:true}" is not a JSON object such as {"exact":true}` + theKeys,
	`{} {}`:                           `"{} {}" is not a JSON object such as {"exact":true}` + theKeys,
	`null`:                            `"null" is not a JSON object such as {"exact":true}` + theKeys,
}

func parse(text []byte) (o catalog.Options, err error) {
	err = o.Parse(text, catalog.Knapsack)
	return o, err
}

func TestBadOptions(t *testing.T) {
	check := func(text, want string) {
		if _, err := parse([]byte(text)); err == nil || err.Error() != want {
			t.Errorf("\n got %v\nwant %s", err, want)
		}
	}
	for text, want := range badOptions {
		check(text, want)
	}
	check(strings.Repeat(" ", catalog.MaxOptionsSize)+"{}", "67108866 bytes, and the limit is 67108864")
	check(`{"where":{"a":"`+strings.Repeat("x", 1<<16)+`"}}`, "where has 65544 bytes, and the limit is 65536")
	wide := `{"at_most":{"c0":1`
	for i := range catalog.MaxColumns {
		wide += fmt.Sprintf(`,"c%d":1`, i+1)
	}
	check(wide+"}}", "at_most: c64 makes more than 64 columns, which is the limit")
}

func TestFlags(t *testing.T) {
	for flag, want := range map[string]string{
		"time_limit soon":                  `--time-limit must be a number of seconds above 0, not "soon"`,
		"at_most 67":                       `--at-most must be COLUMN=BOUND, not "67"`,
		"at_most a=b=1.50":                 `at_most a=b 1.5`,
		"at_most_per club=x":               `--at-most-per: the bound on club must be a whole number of at least 0, not "x"`,
		"at_most_per p=GK:1,3":             `--at-most-per: "3" has no bound; write it as in GK:1`,
		"at_most_per t=9:30:1, Bath, UK:2": `at_most_per t "9:30" 1; at_most_per t "Bath, UK" 2`,
		"where sku=a=b,c":                  `where sku a=b,c`,
	} {
		var options catalog.Options
		key, text, _ := strings.Cut(flag, " ")
		err := options.Set(key, text)
		got := describe(&options)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

// describe lists the limits that are set and the values of where, in a fixed order.
func describe(o *catalog.Options) string {
	var lines []string
	for _, limit := range o.Limits {
		if !limit.Unset {
			lines = append(lines, fmt.Sprint(limit.Key, " ", limit.Subject(), " ", limit.Bound))
		}
	}
	for _, condition := range o.Where {
		for _, value := range condition.Values {
			lines = append(lines, fmt.Sprint("where ", condition.Column, " ", value.Text))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "; ")
}

// FuzzOptions checks that JSON is either refused in a printable error, or
// means the same as its members given as flags.
func FuzzOptions(f *testing.F) {
	f.Add([]byte(everyOption))
	f.Add([]byte(` {"exact":0, "name":null, "time_limit":1e-30, "memory_limit":1e100} `))
	for text := range badOptions {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		parsed, err := parse(text)
		if err != nil {
			if strings.ContainsFunc(err.Error(), unicode.IsControl) || len(err.Error()) > 600 {
				t.Fatalf("the error is not fit to print: %q", err)
			}
			return
		}
		var members map[string]any
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&members); err != nil || members == nil || !json.Valid(text) {
			t.Fatalf("took what is not an object: %v", err)
		}
		var flagged catalog.Options
		for key, value := range members {
			texts, ok := flagTexts(value, key, "=")
			if !ok || !utf8.Valid(text) {
				return
			}
			if err := flagged.Set(key, texts...); err != nil {
				t.Fatal(err)
			}
			if n, isNumber := value.(json.Number); isNumber && parsed.IsConstant(key) {
				if want, _ := decimal.Parse([]byte(n)); parsed.Chosen(key) != want.String() || !flagged.IsConstant(key) {
					t.Fatalf("%s is %s", key, parsed.Chosen(key))
				}
			} else if parsed.Chosen(key) != flagged.Chosen(key) {
				t.Fatalf("%s is %q in JSON, and %q as a flag", key, parsed.Chosen(key), flagged.Chosen(key))
			}
		}
		if summary(&parsed) != summary(&flagged) {
			t.Fatalf("JSON gives %s, and flags give %s", summary(&parsed), summary(&flagged))
		}
	})
}

func summary(o *catalog.Options) string {
	return fmt.Sprintln(o.Exact, o.Prefer, o.Infeasible, o.Goal, o.Method, o.TimeLimit, o.MemoryLimit, describe(o))
}

// flagTexts writes the JSON value of an option as flags, if flags can say it.
// separator is what comes after the key of an object.
func flagTexts(value any, option, separator string) (texts []string, ok bool) {
	switch value := value.(type) {
	case nil:
		return nil, true
	case []any:
		for _, element := range value {
			more, ok := flagTexts(element, option, separator)
			if texts = append(texts, more...); !ok {
				return nil, false
			}
		}
		return texts, true
	case map[string]any:
		for key, member := range value {
			more, ok := flagTexts(member, option, ":")
			if !ok || strings.ContainsAny(key, "=:,") || key != strings.TrimSpace(key) {
				return nil, false
			}
			for _, text := range more {
				texts = append(texts, key+separator+text)
			}
		}
		return texts, true
	default:
		_, isBool := value.(bool)
		return []string{fmt.Sprint(value)}, !isBool || option != "where"
	}
}

func TestGoodOptions(t *testing.T) {
	options, err := parse([]byte(everyOption))
	if err != nil || options.Chosen("name") != "né" || options.Chosen("max_count") != "hi" {
		t.Errorf("got %+v and error %v", options, err)
	}
	const want = `at_least m3 -2; at_least_per position "DEF" 3; at_least_per position "GK" 1; at_most m3 67.5; at_most_per club 3; ` +
		`max_pieces pieces 1000000000000000000000000000000; min_pieces pieces 1; where shop x; where sku 7; where sku A1`
	if got := describe(&options); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	if options, err := parse([]byte(`{"exact":0,"prefer":null}`)); err != nil || !reflect.DeepEqual(options, catalog.Options{}) {
		t.Errorf("got %+v and error %v, want the defaults", options, err)
	}
}
