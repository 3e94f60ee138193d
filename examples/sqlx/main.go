// This example covers an order with whole packs, and scans the answer into
// structs with sqlx.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/jmoiron/sqlx"

	"github.com/ukpb/ukpb/vtab/modernc"
)

// A line has a field for each column of ukpb_cover.
type line struct {
	ID          int64
	Name        string
	Weight      int64
	Cost        float64
	Count       int64
	TotalWeight int64   `db:"total_weight"`
	TotalCost   float64 `db:"total_cost"`
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	if err := modernc.Register(); err != nil {
		return err
	}
	db, err := sqlx.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // Each connection to :memory: is a database of its own.

	_, err = db.ExecContext(ctx, `
		CREATE TABLE packs (name TEXT, screws INTEGER, price REAL);
		INSERT INTO packs VALUES ('bag', 50, 3.49), ('box', 200, 11.99), ('tub', 750, 39.95)`)
	if err != nil {
		return err
	}

	var lines []line
	err = db.SelectContext(ctx, &lines, `SELECT * FROM ukpb_cover('packs', ?, '{"weight":"screws"}')`, 1940)
	if err != nil {
		return err
	}
	for _, l := range lines {
		fmt.Printf("%d x %s: %d screws for %.2f\n", l.Count, l.Name, l.TotalWeight, l.TotalCost)
	}
	return nil
}
