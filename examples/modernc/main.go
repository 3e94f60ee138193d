// This example solves a knapsack through database/sql on modernc.org/sqlite,
// which needs no C compiler.
package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"

	"github.com/ukpb/ukpb/vtab/modernc"
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	// Every connection opened after this has the functions.
	if err := modernc.Register(); err != nil {
		return err
	}
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // Each connection to :memory: is a database of its own.

	_, err = db.ExecContext(ctx, `
		CREATE TABLE items (name TEXT, weight INTEGER, profit INTEGER);
		INSERT INTO items VALUES ('copper', 347, 1090), ('wine', 275, 858), ('tea', 54, 139)`)
	if err != nil {
		return err
	}

	rows, err := db.QueryContext(ctx, `SELECT name, count FROM ukpb_solve('items', ?)`, 24_000)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var name string
		var count int64
		if err := rows.Scan(&name, &count); err != nil {
			return err
		}
		fmt.Println(count, name)
	}
	return rows.Err()
}
