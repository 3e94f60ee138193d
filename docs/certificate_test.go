package docs_test

import (
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// The recipe "Check the optimum yourself" must reject what is not a proof.
func TestTheCertificateRejectsFaults(t *testing.T) {
	_, recipe, _ := strings.Cut(read(t, "recipes.md"), "## Check the optimum yourself")
	blocks := sqlBlock.FindAllStringSubmatch(recipe, 2)
	if len(blocks) != 2 || strings.Contains(blocks[1][1], "ukpb_") {
		t.Fatal("the recipe should store the rows, and then check them without ukpb")
	}
	session := hosttest.Drivers(t)[0].Open(t, ":memory:")
	session.Must(t, read(t, "../schema.sql")+blocks[0][1])
	for fault, want := range map[string]string{
		"SELECT 1": "proven",
		"UPDATE steps SET profit = profit - 1 WHERE weight = 208":                             "a piece beats the bound",
		"UPDATE steps SET profit = profit - 1 WHERE weight = (SELECT max(weight) FROM steps)": "a piece beats the bound",
		"UPDATE steps SET profit = profit - 1":                                                "the bound starts below 0",
		"DELETE FROM steps WHERE weight = 1041":                                               "a piece beats the bound",
		"DELETE FROM steps WHERE weight = 0":                                                  "the bound starts below 0",
		"UPDATE cycle SET period = period + 1":                                                "a piece beats the bound",
		"UPDATE cycle SET period = period - 1":                                                "the answer is below the bound",
		"UPDATE cycle SET period = 0":                                                         "no period",
		"UPDATE cycle SET gain = gain - 1":                                                    "a piece beats the bound",
		"UPDATE cycle SET start = 1000":                                                       "a piece beats the bound",
		"UPDATE answer SET count = count - 1 WHERE id = 3":                                    "the answer is below the bound",
		"UPDATE answer SET count = count + 1 WHERE id = 3":                                    "the answer does not fit",
		"INSERT INTO answer VALUES (4, -1)":                                                   "the answer does not fit",
		"DELETE FROM answer":                                                                  "the answer is below the bound",
	} {
		if got := session.Must(t, "BEGIN;"+fault+";"+blocks[1][1]).String(); got != want {
			t.Errorf("after %s: got %q, want %q", fault, got, want)
		}
		session.Must(t, "ROLLBACK")
	}
}
