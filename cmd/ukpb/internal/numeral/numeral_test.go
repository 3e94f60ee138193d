package numeral_test

import (
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
)

func TestParse(t *testing.T) {
	// What each text is with a decimal point and with a decimal comma.
	for text, want := range map[string][2]string{
		"12": {"12", "12"}, "1.5e3": {"1.5e3", ""}, "0,125": {"", "0.125"}, ".5": {".5", ""},
		"1,200": {"1200", "1.200"}, "1.200": {"1.200", "1200"}, "1,234.5": {"1234.5", ""}, "1.234.567": {"", "1234567"},
		"1 234,5": {"", "1234.5"}, "1'234.50": {"1234.50", ""}, "12,34,567": {"1234567", ""},
		"$5": {"5", "5"}, "-€5,5": {"", "-5.5"}, "(3.50)": {"-3.50", ""}, "5-": {"-5", "-5"}, "−7 kr": {"-7", "-7"},
		"12,- €": {"", "12"}, "$ -": {"0", "0"}, `="12"`: {"12", "12"}, "１２": {"12", "12"},
		"": {}, "-": {}, "n/a": {}, "12 kg": {}, "5%": {}, "50¢": {}, "1,2,3": {}, "1-2": {}, "--5": {}, "(5": {}, "1 2": {},
	} {
		var got [2]string
		n, ok := numeral.Parse([]byte(text))
		for i, mark := range []numeral.Mark{numeral.Point, numeral.Comma} {
			if ok && (n.Shows == mark || n.Shows == numeral.Unknown) {
				got[i] = n.Text(mark)
			}
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestParseInches(t *testing.T) {
	for text, want := range map[string]string{
		`21 1/2"`: "21.5", `21-1/2`: "21.5", "34½": "34.5", "⅛": "0.125", "63/64": "0.984375", `8'-6"`: "102", `3' 0 3/4"`: "36.75",
		"8′6″": "102", "12'": "144", "12''": "12", "8 ft 6 in": "102", "1.5'": "18", `010"`: "10",
		"12": "", "1'200": "", "1/3": "", "1/0": "", "211/2": "", "-1/2": "", `"`: "", "3/4/2026": "", "6 mm": "",
	} {
		if got, _ := numeral.ParseInches([]byte(text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
