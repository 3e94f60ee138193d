package ukpfile_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/ukpfile"
	"github.com/ukpb/ukpb/solver"
)

func load(t *testing.T, text string) (ukpfile.Instance, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "instance")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ukpfile.Load(path)
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	if _, err := writer.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func TestEveryFormGivesTheSameInstance(t *testing.T) {
	const plain = "n: 2\nc: 100000000000000000000\nbegin data\n3 4\n5 7\nend data\n"
	forms := map[string]string{
		"ukp":           plain,
		"gzip":          gzipped(t, plain),
		"windows":       "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"old mac":       "# note\r" + strings.ReplaceAll(plain, "\n", "\r"),
		"loose":         "## c: 9\n\nC:100000000000000000000  \n m : 2\nBegin  Data \n\t3\t4 # x\n\n 5 7\nend data \n1 2 3",
		"sukp":          "2\n100000000000000000000\n3 4\n5 7\n",
		"sukp one line": "2 100000000000000000000 3 4 5 7",
	}
	for name, text := range forms {
		got, err := load(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		want := []solver.Item{{Weight: 3, Profit: 4}, {Weight: 5, Profit: 7}}
		if !slices.Equal(got.Items, want) || got.Capacity.String() != "100000000000000000000" {
			t.Errorf("%s: got %v", name, got)
		}
		if ok, _ := ukpfile.Detect([]byte(strings.TrimPrefix(text, "\uFEFF"))); name != "gzip" && !ok {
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
		"1\n10\n3 x":                      `line 3: "3" and "x"`,
		"1 ten 3 4":                       `capacity "ten"`,
		"n: 1\nbegin data\n":              `line 2: "n:" and "c:" must come`,
		"n: 1\nc: 2\nc: 3\n":              `line 3: found "c:"`,
		"n: x\nc: 2\nbegin data":          `"x" is not a count`,
		"n: 1\nc: 9\nbegin data\n3 4\n":   `"end data" is missing`,
		"n: 1\nc: 9\nbegin data\n3\n4\n":  "line 4: expected a weight and a profit",
		"n: 2\nc: 9\nbegin data\n1 3 4 5": "line 4: expected a weight and a profit",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
