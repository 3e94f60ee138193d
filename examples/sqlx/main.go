// This example covers an order with whole packs, and scans the answer into
// structs with sqlx. It also tells an order that cannot be met from bad input.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"

	"github.com/jmoiron/sqlx"

	"github.com/ukpb/ukpb/solver"
	"github.com/ukpb/ukpb/vtab"
	"github.com/ukpb/ukpb/vtab/modernc"
)

// A line has a field for each column of ukpb_cover.
type line struct {
	ID          int64
	Name        sql.NullString // NULL where the source has no names, as here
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
		CREATE TABLE packs (screws INTEGER, price REAL);
		INSERT INTO packs VALUES (50, 3.49), (200, 11.99), (750, 39.95)`)
	if err != nil {
		return err
	}
	for _, screws := range []int{1950, 1940, -1} {
		lines, err := cover(ctx, db, order{screws})
		switch {
		case errors.Is(vtab.Cause(err), solver.ErrInfeasible):
			fmt.Println("No packs make exactly", screws)
		case err != nil:
			fmt.Println("Refused:", err)
		}
		for _, l := range lines {
			fmt.Printf("%d x %d: %d screws for %.2f\n", l.Count, l.Weight, l.TotalWeight, l.TotalCost)
		}
	}
	return nil
}

type order struct{ Screws int }

// cover returns the cheapest packs that make an order exactly. The options come
// from json_object, because sqlx would take the colons of a JSON literal for
// parameters.
func cover(ctx context.Context, db *sqlx.DB, o order) ([]line, error) {
	statement, arguments, err := db.BindNamed(`
		SELECT * FROM ukpb_cover('packs', :screws,
			json_object('weight', 'screws', 'exact', json('true')))`, o)
	if err != nil {
		return nil, err
	}
	var lines []line
	err = db.SelectContext(ctx, &lines, statement, arguments...)
	return lines, err
}
