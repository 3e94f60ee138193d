package vtab_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// hard makes a table on which a solve for hardCapacity does not end.
var hard, hardCapacity = subsetSum("hard", 200, "NULL")

// subsetSum makes a table of 200 random numbers with the given bits, and
// returns a capacity that about 64 of them fill.
func subsetSum(table string, bits uint, maxCount string) (script, capacity string) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows []string
	for range 200 {
		weight := new(big.Int)
		for range 4 {
			weight.Lsh(weight, 50).Add(weight, big.NewInt(random.Int64N(1<<50)))
		}
		rows = append(rows, fmt.Sprintf("('%v')", weight.Rsh(weight, 200-bits)))
	}
	script = fmt.Sprintf("CREATE TABLE %[1]s(weight, profit AS (weight), max_count AS (%s)); INSERT INTO %[1]s VALUES %[3]s;",
		table, maxCount, strings.Join(rows, ", "))
	return script, "'" + new(big.Int).Lsh(big.NewInt(1), bits+5).String() + "'"
}
