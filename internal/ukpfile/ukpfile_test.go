package ukpfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/ukpfile"
)

// scan returns the items, and then the capacity.
func scan(text string) (string, error) {
	var items strings.Builder
	capacity, err := ukpfile.Scan(strings.NewReader(text), 0, func(_ int, pair [][]byte) error {
		fmt.Fprintf(&items, "%s ", pair)
		return nil
	})
	return items.String() + capacity, err
}

func TestEveryFormGivesTheSameInstance(t *testing.T) {
	const plain = "n: 2\nc: 100000000000000000000\nbegin data\n3 4\n5 7\nend data\n"
	forms := map[string]string{
		"ukp":           plain,
		"windows":       strings.ReplaceAll(plain, "\n", "\r\n"),
		"old mac":       "# note\r" + strings.ReplaceAll(plain, "\n", "\r"),
		"loose":         "## c: 9\n\nC:100000000000000000000  \n m : 2\nBegin  Data \n\t3\t4 # x\n\n 5 7\nend data \n1 2 3",
		"sukp":          "2\n100000000000000000000\n3 4\n5 7\n",
		"sukp one line": "2 100000000000000000000 3 4 5 7",
	}
	for name, text := range forms {
		if got, err := scan(text); err != nil || got != "[3 4] [5 7] 100000000000000000000" {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
		if ok, _ := ukpfile.Detect([]byte(text)); !ok {
			t.Errorf("%s: not detected", name)
		}
	}
}

func TestTablesAreNotDetected(t *testing.T) {
	for _, text := range []string{"", "weight,profit\n3,4\n", "2024 stock\nweight,profit\n", "n: 2\nweight,profit\n"} {
		if ok, _ := ukpfile.Detect([]byte(text)); ok {
			t.Errorf("%q was detected", text)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                `"begin data" is missing`,
		"2":                               "the capacity is missing",
		"2 10 3 4":                        "declares 2 types but holds 1",
		"1 10 3 4 5 7":                    "declares 1 types but holds 2",
		"1\n10\n3":                        "line 3: expected a weight and a profit",
		"n: 1\nbegin data\n":              `line 2: "n:" and "c:" must come`,
		"n: 1\nc: 2\nc: 3\n":              `line 3: found "c:"`,
		"n: x\nc: 2\nbegin data":          `"x" is not a count`,
		"n: 1\nc: 9\nbegin data\n3 4\n":   `"end data" is missing`,
		"n: 1\nc: 9\nbegin data\n3\n4\n":  "line 4: expected a weight and a profit",
		"n: 2\nc: 9\nbegin data\n1 3 4 5": "line 4: expected a weight and a profit",
	} {
		if _, err := scan(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
