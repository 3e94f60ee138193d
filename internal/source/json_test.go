package source_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
	"unicode"

	"github.com/ukpb/ukpb/internal/source"
)

func readJSON(spec source.Spec, text []byte) (*source.Table, error) {
	b := source.NewBuilder(spec)
	if err := b.ReadJSON(text); err != nil {
		return nil, err
	}
	return b.Finish()
}

var jsonTests = []struct{ text, want string }{
	{`[]`, ""},
	{"\ufeff [ {} ]\n", ""},
	{`[{"weight":3,"profit":4.50},{"Profit":"6"," WEIGHT":5e-1,"name":"a\u00e9\n"}]`, `1 NULL 3 4.5; 2 "aé\n" 0.5 6`},
	{`[{"id":"A","weight":9007199254740993,"profit":0.30000000000000004}]`, `"A" NULL 9007199254740993 0.3`},
	{`[{"id":2.5,"name":[1,{"a":true}],"\u0077eight":1e25,"value":-1}]`, `2.5 "[1,{\"a\":true}]" 10000000000000000000000000 -1`},
	{`[{"weight":null,"profit":"","note":null},{"weight":1,"profit":2}]`, "2 NULL 1 2"},
	{`[{"weight":1,"profit":2},{"note":"x"}]`, "items, id 2: weight is NULL; fill it in, or leave the row out"},
	{`[{"weight":true,"profit":2}]`, `items, id 1: weight "true" is not a number`},
	{`[{"weight":1e999999999,"profit":2}]`, `items, id 1: weight "1e999999999" has more than 2000 digits, which is the limit; use a larger unit`},
	{`[{"weight":1,"profit":2,"Weight":3}]`, `items: object 1 has the key "Weight" twice`},
	{`[{"kg":1},{"profit":2}]`, "items: no weight column; the columns are kg, profit; choose one with " + `{"weight":"COLUMN"}`},
	{`[{"weight":1,"profit":2},{"profit":4,"name":"` + "\xff" + `","weight":3}]`, `1 NULL 1 2; 2 "\xff" 3 4`},
	{`{"weight":1}`, `items: byte 1 of the JSON, at "{\"weight\":1}": expected an array of objects`},
	{`[{}, [3,4]]`, `items: byte 6 of the JSON, at "[3,4]]": expected an object`},
	{`[{"a":1}`, "items: the JSON ends too soon"},
	{`[{"a":["b`, "items: the JSON ends too soon"},
	{`[{"a":NaN}]`, `items: byte 7 of the JSON, at "NaN}]": invalid character 'N' at start of value`},
	{`[{"a":1]}`, `items: byte 8 of the JSON, at "]}": invalid character ']' after object value (expecting ',' or '}')`},
	{`[] []`, `items: byte 4 of the JSON, at "[]": expected nothing more`},
	{`[{"a":` + strings.Repeat("[", 99), "items: JSON nested more than 100 deep, which is the limit"},
}

func TestJSON(t *testing.T) {
	for _, test := range jsonTests {
		expect(t, show(readJSON(spec(), []byte(test.text))), test.want)
	}
}

func TestJSONLimits(t *testing.T) {
	expect(t, show(readJSON(spec(), make([]byte, source.MaxJSONSize+1))), "items: 536870913 bytes of JSON, and the limit is 536870912; use a table")

	keys := []byte(`[{"":0`)
	for i := range source.MaxJSONKeys {
		keys = fmt.Appendf(keys, `,"%d":0`, i)
	}
	expect(t, show(readJSON(spec(), append(keys, "}]"...))), "items: more than 10000 different keys, which is the limit")
}

func TestJSONPollsInsideOneValue(t *testing.T) {
	s, stop := spec(), errors.New("stop")
	s.Poll = func() error { return stop }
	if _, err := readJSON(s, []byte(`[{"a":[0`+strings.Repeat(",0", 1<<20)+`]}]`)); !errors.Is(err, stop) {
		t.Errorf("got error %v, want the poll's", err)
	}
}

// FuzzJSON holds the reader to encoding/json: on what is valid, and on the weights.
func FuzzJSON(f *testing.F) {
	for _, test := range jsonTests {
		f.Add([]byte(test.text))
	}
	f.Add([]byte(`[{"weight":1.5,"profit":2,"min_count":1,"max_count":1e30},{"weight":"2","profit":1e-40}]`))
	f.Fuzz(func(t *testing.T, text []byte) {
		table, err := readJSON(spec(), text)
		var objects []map[string]json.RawMessage
		valid := json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &objects) == nil && objects != nil
		for _, object := range objects {
			valid = valid && object != nil
		}
		switch {
		case err == nil && !valid:
			t.Fatal("read what is not an array of objects")
		case err == nil:
			checkWeights(t, table, objects)
		case valid && (strings.HasPrefix(err.Error(), "items: byte") || strings.HasPrefix(err.Error(), "items: the JSON")):
			t.Fatalf("refused valid JSON: %v", err)
		case strings.ContainsFunc(err.Error(), unicode.IsControl) || len(err.Error()) > 12_000:
			t.Fatalf("the error is not fit to print: %q", err)
		}
	})
}

// checkWeights finds each weight that is a plain JSON number in the table, in order.
func checkWeights(t *testing.T, table *source.Table, objects []map[string]json.RawMessage) {
	t.Helper()
	row := 0
	for _, object := range objects {
		want, ok := new(big.Rat).SetString(string(object["weight"]))
		if !ok {
			continue
		}
		places, _ := want.FloatPrec()
		for row < table.Len() && table.Weight(row).String() != want.FloatString(places) {
			row++
		}
		if row++; row > table.Len() {
			t.Fatalf("the weight %s is not among %s", object["weight"], show(table, nil))
		}
	}
}
