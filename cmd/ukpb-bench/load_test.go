package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestParseFile(t *testing.T) {
	var zipped bytes.Buffer
	writer := gzip.NewWriter(&zipped)
	_, err := writer.Write([]byte("\uFEFF1 100000000000000000000 3 4"))
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		zipped.String(): "[{3 4}] 100000000000000000000",
		"1\n10\n3 x":    `line 3: "3" and "x"`,
		"1 ten 3 4":     `capacity "ten"`,
	} {
		loaded, err := parseFile([]byte(text))
		if got := fmt.Sprint(loaded.Items, loaded.Capacity, err); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
