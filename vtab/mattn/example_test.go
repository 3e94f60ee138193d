//go:build cgo

package mattn_test

import (
	"database/sql"
	"fmt"
	"log"

	"github.com/ukpb/ukpb/vtab/mattn"
)

func ExampleRegister() {
	if err := mattn.Register(); err != nil {
		log.Fatal(err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	const items = `[{"weight": 3, "profit": 4}, {"weight": 5, "profit": 7}]`
	var profit int64
	if err := db.QueryRow(`SELECT objective FROM ukpb_summary(?, 1e15)`, items).Scan(&profit); err != nil {
		fmt.Println(err)
	}
	fmt.Println(profit)
	// Output: 1400000000000000
}
