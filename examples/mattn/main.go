//go:build cgo

// This example solves a knapsack through database/sql on mattn/go-sqlite3. Its
// items come from Go as JSON, and its numbers pass 64 bits.
package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"log"

	"github.com/ukpb/ukpb/vtab/mattn"
)

type item struct {
	Weight int64 `json:"weight"`
	Profit int64 `json:"profit"`
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	// Every connection opened after this has the functions.
	if err := mattn.Register(); err != nil {
		return err
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()

	items, err := json.Marshal([]item{{347, 1090}, {275, 858}, {54, 139}})
	if err != nil {
		return err
	}

	// A number past 64 bits goes in and comes out as text.
	const capacity = "1000000000000000000000000"
	var status, objective, counts string
	err = db.QueryRowContext(ctx, `SELECT status, objective, counts FROM ukpb_summary(?, ?)`, string(items), capacity).
		Scan(&status, &objective, &counts)
	if err != nil {
		return err
	}
	fmt.Println(status, objective)
	fmt.Println(counts)
	return nil
}
