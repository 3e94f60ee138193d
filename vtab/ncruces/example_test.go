package ncruces_test

import (
	"database/sql"
	"fmt"
	"log"

	_ "github.com/ncruces/go-sqlite3/driver"

	"github.com/ukpb/ukpb/vtab/ncruces"
)

func ExampleRegister() {
	if err := ncruces.Register(); err != nil {
		log.Fatal(err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	var packs int
	err = db.QueryRow(`SELECT count FROM ukpb_cover('[{"weight": 12, "cost": 5}]', ?)`, 100).Scan(&packs)
	fmt.Println(packs, err)
	// Output: 9 <nil>
}
