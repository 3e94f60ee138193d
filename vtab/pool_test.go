package vtab_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// The writer moves a table from one state to the next. Each row's name holds
// the number of its state, and its weight and profit follow from that.
const poolTypes = 40

func itemInState(state, i int) (weight, profit int) {
	random := rand.New(rand.NewPCG(uint64(state), uint64(i)))
	return 5 + random.IntN(60), 1 + random.IntN(100)
}

// optimumInState is the oracle: the textbook table over capacities.
func optimumInState(state, capacity int) int {
	best := make([]int, capacity+1)
	for i := range poolTypes {
		weight, profit := itemInState(state, i)
		for c := weight; c <= capacity; c++ {
			best[c] = max(best[c], best[c-weight]+profit)
		}
	}
	return best[capacity]
}

// writeState replaces the rows one by one, so a torn read would mix two states.
// It rolls back every third state, which must never be seen.
func writeState(ctx context.Context, conn *sql.Conn, state int) error {
	script := "BEGIN IMMEDIATE;"
	for i := range poolTypes {
		weight, profit := itemInState(state, i)
		script += fmt.Sprintf("REPLACE INTO stock VALUES (%d, %d, %d, %d);", i, state, weight, profit)
	}
	end := "COMMIT"
	if rolledBack(state) {
		end = "ROLLBACK"
	}
	_, err := conn.ExecContext(ctx, script+end)
	return err
}

func rolledBack(state int) bool { return state%3 == 2 }

// readState solves for two capacities in one statement, and checks the answers.
func readState(ctx context.Context, db *sql.DB, capacity int) error {
	result, err := hosttest.Query(ctx, db, fmt.Sprintf(`
		SELECT min(name), max(name), capacity, sum(total_profit)
		FROM (VALUES (%d), (%[1]d + 100)), ukpb_solve('stock', column1) GROUP BY capacity`, capacity))
	if err != nil {
		return err
	}
	for _, row := range result.Rows {
		state := int(result.Rows[0][0].Int)
		if len(result.Rows) != 2 || rolledBack(state) || int(row[0].Int) != state || int(row[1].Int) != state ||
			int(row[3].Int) != optimumInState(state, int(row[2].Int)) {
			return wrongAnswer{result}
		}
	}
	if len(result.Rows) == 0 {
		return wrongAnswer{result}
	}
	return nil
}

type wrongAnswer struct{ hosttest.Result }

func (w wrongAnswer) Error() string { return "no committed state gives " + w.String() }

func TestPoolWithWriterAndCancellations(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		// Each driver reads one spelling of the timeout.
		db := host.Pool(t, tempDatabase(t)+"?_pragma=busy_timeout(60000)&_busy_timeout=60000")
		db.SetMaxOpenConns(16)
		db.SetMaxIdleConns(16)
		writer := connect(t, db, `PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;
			CREATE TABLE stock(id INTEGER PRIMARY KEY, name, weight, profit)`)
		if err := writeState(t.Context(), writer, 0); err != nil {
			t.Fatal(err)
		}

		var readers sync.WaitGroup
		var reading, answered atomic.Int64
		for seed := range uint64(64) {
			reading.Add(1)
			readers.Go(func() {
				defer reading.Add(-1)
				answered.Add(readAtRandom(t, db, rand.New(rand.NewPCG(seed, 0))))
			})
		}
		state := 1
		for ; reading.Load() > 0; state++ {
			if err := writeState(t.Context(), writer, state); err != nil {
				t.Error(err)
				break
			}
			time.Sleep(time.Millisecond)
		}
		readers.Wait()
		t.Logf("%d answers over %d states", answered.Load(), state)
	})
}

// readAtRandom gives half of its queries a deadline that may well pass, and
// returns how many were answered.
func readAtRandom(t *testing.T, db *sql.DB, random *rand.Rand) (answered int64) {
	for range trial.Size(15, 1000) {
		patience := time.Hour
		if random.IntN(2) == 0 {
			patience = time.Duration(1+random.IntN(50)) << random.IntN(12) * time.Microsecond
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		err := readState(ctx, db, 100+random.IntN(900))
		if _, wrong := errors.AsType[wrongAnswer](err); wrong || err != nil && ctx.Err() == nil {
			t.Error(err)
		}
		cancel()
		if err == nil {
			answered++
		}
	}
	return answered
}
