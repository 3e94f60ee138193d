package vtab_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// hard makes a table on which a solve for hardCapacity does not end: a subset
// sum of 200 random numbers of 200 bits.
var hard, hardCapacity = func() (script, capacity string) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows []string
	for range 200 {
		weight := new(big.Int)
		for range 4 {
			weight.Lsh(weight, 50).Add(weight, big.NewInt(random.Int64N(1<<50)))
		}
		rows = append(rows, fmt.Sprintf("('%v')", weight))
	}
	script = "CREATE TABLE hard(weight, profit AS (weight)); INSERT INTO hard VALUES " + strings.Join(rows, ", ") + ";"
	return script, "'" + new(big.Int).Lsh(big.NewInt(1), 205).String() + "'"
}()
