package query_test

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

// millionRows stores the same random cents in a form of the caller's choice.
func millionRows(store func(cents int64) cell.Value) *table {
	random := rand.New(rand.NewPCG(6, 6))
	items := newTable("weight profit")
	for range 1_000_000 {
		items.rows = append(items.rows, []cell.Value{store(1000 + random.Int64N(1e5)), store(1000 + random.Int64N(1e5))})
	}
	return items
}

func timeCall(b *testing.B, items *table, capacity cell.Value) time.Duration {
	b.Helper()
	start := time.Now()
	if _, err := query.NewCursor(solve, items.read, nil).Call(b.Context(), text("items"), capacity, null); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

// BenchmarkDecimals reads and solves a million decimals, against the same data
// in whole numbers of the same storage class.
func BenchmarkDecimals(b *testing.B) {
	for name, store := range map[string]func(x float64) cell.Value{
		"REAL": float,
		"TEXT": func(x float64) cell.Value { return text(strconv.FormatFloat(x, 'f', -1, 64)) },
	} {
		b.Run(name, func(b *testing.B) {
			wholes := millionRows(func(cents int64) cell.Value { return store(float64(cents)) })
			decimals := millionRows(func(cents int64) cell.Value { return store(float64(cents) / 100) })
			integers := millionRows(integer)
			var whole, decimal, plain time.Duration
			for b.Loop() {
				whole += timeCall(b, wholes, float(1e15))
				decimal += timeCall(b, decimals, float(1e13))
				plain += timeCall(b, integers, float(1e15))
			}
			b.ReportMetric(float64(decimal)/float64(whole), "decimal/whole")
			b.ReportMetric(float64(decimal)/float64(plain), "decimal/INTEGER")
		})
	}
}

// BenchmarkRead is the cost of a million rows, without a host and without solving.
func BenchmarkRead(b *testing.B) {
	for name, store := range map[string]func(cents int64) cell.Value{
		"INTEGER":  integer,
		"REAL":     func(cents int64) cell.Value { return float(float64(cents) / 100) },
		"computed": func(cents int64) cell.Value { return float(float64(cents) / 7) },
		"TEXT":     func(cents int64) cell.Value { return text(float(float64(cents) / 100).String()) },
	} {
		b.Run(name, func(b *testing.B) {
			items := millionRows(store)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := query.Prepare(solve, "items", items.read, catalog.Options{}, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkOrder is the cost of one row of a join to five pack sizes, without a host.
func BenchmarkOrder(b *testing.B) {
	cursor := query.NewCursor(cover, newTable("weight; 250; 500; 1000; 2000; 5000").read, nil)
	from, options := text("items"), text(`{"cost":"weight","prefer":"fewest"}`)
	random, ctx := rand.New(rand.NewPCG(7, 7)), b.Context()
	b.ReportAllocs()
	for b.Loop() {
		rows, err := cursor.Call(ctx, from, integer(random.Int64N(1e5)), options)
		for row, has := 0, true; has && err == nil; row++ {
			has, err = rows.Has(ctx, row)
			for column := 0; has && err == nil && column < len(cover.Columns); column++ {
				_, err = rows.Cell(ctx, row, column)
			}
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
