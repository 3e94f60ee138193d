package catalog_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode"

	"github.com/ukpb/ukpb/internal/catalog"
)

const (
	everyOption = `{"weight":"kg","profit":"p","cost":"c","id":"sku","name":"n\u00e9","min_count":"lo","max_count":"hi","exact":true,
		"prefer":"fewest","infeasible":"empty","goal":"cover","method":"paper","time_limit":0.5,"memory_limit":1e9}`
	theKeys = "; the keys are weight, profit, cost, id, name, min_count, max_count, exact, prefer, infeasible, goal, method, time_limit, memory_limit"
)

var badOptions = map[string]string{
	`{"wieght":"kg"}`:            `unknown key "wieght"` + theKeys,
	`{"Exact":null}`:             `unknown key "Exact"` + theKeys,
	`{"weight":3}`:               `weight must be the name of a column, not 3` + theKeys,
	`{"weight":""}`:              `weight must be the name of a column, not ""` + theKeys,
	`{"exact":"true"}`:           `exact must be true or false, not "true"` + theKeys,
	`{"exact":2}`:                `exact must be true or false, not 2` + theKeys,
	`{"prefer":"most"}`:          `prefer must be "fewest", not "most"` + theKeys,
	`{"method":[]}`:              `method must be "auto" or "paper", not []` + theKeys,
	`{"time_limit":"5"}`:         `time_limit must be a number of seconds above 0, not "5"` + theKeys,
	`{"time_limit":0}`:           `time_limit must be a number of seconds above 0, not 0` + theKeys,
	`{"time_limit":1e999999999}`: `time_limit must be a number of seconds above 0, not 1e999999999` + theKeys,
	`{"memory_limit":-1}`:        `memory_limit must be a whole number of bytes above 0, not -1` + theKeys,
	`{"memory_limit":1.5}`:       `memory_limit must be a whole number of bytes above 0, not 1.5` + theKeys,
	`{"exact":1,"exact":0}`:      `exact is given twice`,
	`{exact:true}`:               `"{exact:true}" is not a JSON object such as {"exact":true}` + theKeys,
	`{} {}`:                      `"{} {}" is not a JSON object such as {"exact":true}` + theKeys,
	`null`:                       `"null" is not a JSON object such as {"exact":true}` + theKeys,
}

func TestBadOptions(t *testing.T) {
	check := func(text, want string) {
		if _, err := catalog.Parse([]byte(text), catalog.Knapsack); err == nil || err.Error() != want {
			t.Errorf("\n got %v\nwant %s", err, want)
		}
	}
	for text, want := range badOptions {
		check(text, want)
	}
	check(strings.Repeat(" ", catalog.MaxOptionsSize)+"{}", "65538 bytes, and the limit is 65536")
}

func TestBadFlag(t *testing.T) {
	var options catalog.Options
	const want = `--time-limit must be a number of seconds above 0, not "soon"`
	if err := options.Set("time_limit", "soon"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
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
		parsed, err := catalog.Parse(text, catalog.Knapsack)
		if err != nil {
			if strings.ContainsFunc(err.Error(), unicode.IsControl) || len(err.Error()) > 600 {
				t.Fatalf("the error is not fit to print: %q", err)
			}
			return
		}
		var members map[string]json.RawMessage
		if err := json.Unmarshal(text, &members); err != nil || members == nil {
			t.Fatalf("took what is not an object: %v", err)
		}
		var flagged catalog.Options
		for key, raw := range members {
			value := string(raw)
			if value == "null" {
				continue
			}
			if raw[0] == '"' {
				err = json.Unmarshal(raw, &value)
			}
			if err = errors.Join(err, flagged.Set(key, value)); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(parsed, flagged) {
			t.Fatalf("JSON gives %+v, and flags give %+v", parsed, flagged)
		}
	})
}

func TestGoodOptions(t *testing.T) {
	options, err := catalog.Parse([]byte(everyOption), catalog.Knapsack)
	if err != nil || options.Chosen("name") != "né" || options.Chosen("max_count") != "hi" {
		t.Errorf("got %+v and error %v", options, err)
	}
	if options, err := catalog.Parse([]byte(`{"exact":0,"prefer":null}`), catalog.Knapsack); err != nil || !reflect.DeepEqual(options, catalog.Options{}) {
		t.Errorf("got %+v and error %v, want the defaults", options, err)
	}
}
