package catalog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// MaxOptionsSize is how many bytes of JSON the options may be.
const MaxOptionsSize = 1 << 16

// Flag returns the command's flag for an option's key: --max-count for max_count.
func Flag(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

// Set sets one option from a flag. The key is as in JSON ("time_limit"), and
// the text is plain: kg, true, fewest, 0.5.
func (o *Options) Set(key, text string) error {
	if option := Lookup(key); !option.set(o, value{text, true, true}) {
		return fmt.Errorf("%s must be %s, not %s", Flag(key), option.wants, cell.Quote(text))
	}
	return nil
}

// Parse reads a JSON object that may have the given keys. A null leaves its
// option unset.
func Parse(text []byte, keys []string) (o Options, err error) {
	refuse := func(format string, args ...any) (Options, error) {
		return o, fmt.Errorf("%s; the keys are %s", fmt.Sprintf(format, args...), strings.Join(keys, ", "))
	}
	if len(text) > MaxOptionsSize {
		return o, fmt.Errorf("%d bytes, and the limit is %d", len(text), MaxOptionsSize)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') || !json.Valid(text) {
		return refuse(`%s is not a JSON object such as {"exact":true}`, cell.Quote(text))
	}
	var seen []string
	for decoder.More() {
		var raw json.RawMessage
		token, err := decoder.Token()
		if err = errors.Join(err, decoder.Decode(&raw)); err != nil {
			return refuse("%v", err)
		}
		key, _ := token.(string)
		v := value{text: string(raw), quoted: raw[0] == '"', bare: raw[0] != '"'}
		shown := cell.Label(v.text)
		if v.quoted && json.Unmarshal(raw, &v.text) == nil {
			shown = cell.Quote(v.text)
		}
		switch {
		case slices.Contains(seen, key):
			return o, fmt.Errorf("%s is given twice", key)
		case !slices.Contains(keys, key):
			return refuse("unknown key %s", cell.Quote(key))
		case string(raw) != "null" && !Lookup(key).set(&o, v):
			return refuse("%s must be %s, not %s", key, Lookup(key).wants, shown)
		}
		seen = append(seen, key)
	}
	return o, nil
}
