package cell_test

import (
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
)

func TestText(t *testing.T) {
	tests := []struct {
		value         cell.Value
		plain, quoted string
	}{
		{cell.Value{}, "", "NULL"},
		{cell.OfInt(-7), "-7", "-7"},
		{cell.OfFloat(0.000025), "0.000025", "0.000025"},
		{cell.OfFloat(1e300), "1e+300", "1e+300"},
		{cell.OfString("a\x1b[2J\n\xff"), "a\x1b[2J\n\xff", `"a\x1b[2J\n\xff"`},
		{cell.OfString(strings.Repeat("€", 30)), strings.Repeat("€", 30), `"` + strings.Repeat("€", 21) + `"...`},
		{cell.Value{Kind: cell.Blob, Bytes: []byte("12")}, "12", "x'3132'"},
		{cell.Value{Kind: cell.Blob, Bytes: make([]byte, 17)}, string(make([]byte, 17)), "x'" + strings.Repeat("00", 16) + "'..."},
	}
	for _, test := range tests {
		if plain, quoted := test.value.String(), test.value.Quoted(); plain != test.plain || quoted != test.quoted {
			t.Errorf("got %q and %q, want %q and %q", plain, quoted, test.plain, test.quoted)
		}
	}
}

func TestLabel(t *testing.T) {
	for name, want := range map[string]string{
		"items": "items", "main.größe": "main.größe", "": `""`, "net kg": `"net kg"`, "a,b": `"a,b"`, "a\tb": `"a\tb"`, `a"b`: `"a\"b"`,
	} {
		if got := cell.Label(name); got != want {
			t.Errorf("Label(%q) = %s, want %s", name, got, want)
		}
	}
}
