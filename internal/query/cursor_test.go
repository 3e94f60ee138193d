package query_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

func TestSourceArgument(t *testing.T) {
	const array = `[{"weight":2,"profit":3}]`
	cursor := query.NewCursor(solve, newTable("weight profit note; NULL '' NULL; 3 1 x").read, nil)
	for _, test := range []struct {
		from cell.Value
		want string
	}{
		{text("items"), "2 3"},
		{text(array), "1 4"},
		{cell.Value{Kind: cell.Blob, Bytes: []byte("\ufeff\n" + array)}, "1 4"},
		{text(" [ ]"), ""},
		{null, ""},
		{text("my itmes"), `ukpb_solve: no such table or view: "my itmes"`},
		{text("selection"), `ukpb_solve: no such table or view: selection`},
		{text(strings.Repeat("x", 1<<20)), `ukpb_solve: no such table or view: "` + strings.Repeat("x", 64) + `"...`},
		{text("(Select 1)"), `ukpb_solve: source "(Select 1)" is SQL, which is never run; make it a view and pass the view's name, or pass its rows as a JSON array`},
		{text("[1]"), `ukpb_solve: JSON source: byte 2 of the JSON, at "1]": expected an object`},
		{integer(5), "ukpb_solve: source must be the name of a table or view, or a JSON array as text, not 5"},
		{text("items"), "2 3"},
	} {
		expect(t, ask(t.Context(), cursor, solve, test.from, integer(9), "", "id count"), test.want)
	}
	expect(t, ask(t.Context(), cursor, solve, text("items"), null, "", "*"), "")
	_, err := cursor.Call(t.Context(), text("items"), integer(9), integer(1))
	expect(t, fmt.Sprint(err), `options must be JSON text such as '{"exact":true}', not 1`)
}

func TestCursorReadsOnlyWhenItMust(t *testing.T) {
	items := newTable("weight profit cost; 3 5 9; 4 6 7")
	cursor := query.NewCursor(summary, items.read, nil)
	// A host reuses its buffers, so the cursor must compare against its own copy.
	buffer := make([]byte, 99)
	for _, step := range []struct {
		capacity      int64
		options, want string
		reads         int
	}{
		{10, "", "16", 1},
		{5, "", "6", 1},
		{5, `{"exact":1}`, "NULL", 1},
		{5, `{"exact":0}`, "6", 1},
		{5, `{"profit":"cost"}`, "9", 2},
		{5, `{"goal":"cover"}`, "14", 3},
		{5, "", "6", 4},
	} {
		rows, err := cursor.Call(t.Context(), text("items"), integer(step.capacity), cell.OfText(append(buffer[:0], step.options...)))
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := show(t.Context(), summary, rows, "objective"); got != step.want || items.reads != step.reads {
			t.Errorf("%+v: got %s after %d reads", step, got, items.reads)
		}
	}
}

// hardTable is a subset sum of wide numbers, which no solver settles quickly.
func hardTable() (items *table, capacity cell.Value) {
	random := rand.New(rand.NewPCG(5, 5))
	items = newTable("weight profit max_count")
	for range 200 {
		weight := text(fmt.Sprintf("%d%018d%018d.5", 1+random.IntN(9), random.Int64N(1e18), random.Int64N(1e18)))
		items.rows = append(items.rows, []cell.Value{weight, weight, integer(1)})
	}
	return items, text("5e38")
}

func TestLimits(t *testing.T) {
	items, capacity := hardTable()
	for options, want := range map[string]string{
		`{"time_limit":0.05}`:  `time_limit of 0\.05 s`,
		`{"memory_limit":1e6}`: `memory_limit of 1000000 bytes`,
	} {
		_, err := query.NewCursor(solve, items.read, nil).Call(t.Context(), text("items"), capacity, text(options))
		pattern := `^items: ` + want + ` reached at capacity 50{38}, with best value 4\d{38}(\.5)? and bound \d{39}(\.5)?; raise it$`
		if !errors.Is(err, query.ErrLimit) || !regexp.MustCompile(pattern).MatchString(err.Error()) {
			t.Errorf("got %v, want %s", err, pattern)
		}
		got := ask(t.Context(), query.NewCursor(summary, items.read, nil), summary, text("items"), capacity, options, "status objective bound counts")
		if !regexp.MustCompile(`^'limit' '4\d{38}(\.5)?' '\d{39}(\.5)?' '\[\{"id"`).MatchString(got) {
			t.Errorf("the summary with %s is %s", options, got)
		}
	}
}

func TestWatchSeesTheUsersUnitAndStops(t *testing.T) {
	items, capacity := hardTable()
	stop := errors.New("stop")
	watch := func(p query.Progress) error {
		best, bound := p.Best(), p.Bound()
		if best.Kind == cell.Null || bound.Kind == cell.Null {
			return nil
		}
		if plain := regexp.MustCompile(`^\d{39}(\.5)?$`); !plain.Match(best.Bytes) || !plain.Match(bound.Bytes) {
			t.Errorf("best %v and bound %v are not in the user's unit", best, bound)
		}
		return stop
	}
	if _, err := query.NewCursor(summary, items.read, watch).Call(t.Context(), text("items"), capacity, null); !errors.Is(err, stop) {
		t.Errorf("got error %v, want the watch's", err)
	}
}

func TestReadingStopsAndTheCursorRecovers(t *testing.T) {
	items := newTable("weight profit; 2 3")
	items.rows = slices.Repeat(items.rows, 5000)
	cursor := query.NewCursor(solve, items.read, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cursor.Call(ctx, text("items"), integer(9), null); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want the context's", err)
	}
	expect(t, ask(t.Context(), cursor, solve, text("items"), integer(9), "", "id count"), "1 4")
}

func TestPrepare(t *testing.T) {
	items := newTable("weight profit cost; 0.3 5 2")
	for f, want := range map[*query.Function]string{solve: "15 0.15", cover: "8 0.15"} {
		problem, err := query.Prepare(f, "items", items.read, catalog.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := problem.Solve(t.Context(), text("1.05"))
		if err != nil {
			t.Fatal(err)
		}
		objective, _ := show(t.Context(), summary, rows.(query.Optimum).Summary(), "objective")
		expect(t, objective+" "+rows.(query.Optimum).Slack().String(), want)
	}
}

func TestKindsOfError(t *testing.T) {
	items := newTable("weight profit; 900 1000; 899 998")
	for _, test := range []struct {
		flags, capacity string
		kind            error
		text            string
	}{
		{"exact=true", "5", query.ErrInfeasible, "items: infeasible: no counts weigh exactly 5"},
		{"exact=true", "-5", query.ErrUsage, "capacity -5 is negative"},
		{"cost=weight", "5", query.ErrUsage, "only a cover has a cost; use --profit weight"},
		{"method=paper exact=true", "5", query.ErrUsage, "; leave out --method paper"},
		{"method=paper", "1e15", query.ErrLimit, "; raise it, or leave out --method paper"},
	} {
		var options catalog.Options
		for flag := range strings.FieldsSeq(test.flags) {
			key, value, _ := strings.Cut(flag, "=")
			if err := options.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
		problem, err := query.Prepare(solve, "items", items.read, options, nil)
		if err == nil {
			_, err = problem.Solve(t.Context(), text(test.capacity))
		}
		if !errors.Is(err, test.kind) || !strings.HasSuffix(err.Error(), test.text) {
			t.Errorf("%s: got %v, want %v ending in %s", test.flags, err, test.kind, test.text)
		}
	}
}

// products has the packs of 50 products, no two of which are alike.
func products() *table {
	items := newTable("sku weight profit")
	for i := range int64(150) {
		items.rows = append(items.rows, []cell.Value{integer(i % 50), integer(7 + i), integer(9 + i*i%31)})
	}
	return items
}

// With little memory, the cursor drops products and must make them again.
func TestWhereReadsOnceAndEqualsEachProductAlone(t *testing.T) {
	for _, memory := range []int{1 << 30, 1 << 16} {
		items, random := products(), rand.New(rand.NewPCG(12, 12))
		cursor := query.NewCursor(summary, items.read, nil)
		for range 500 {
			sku, capacity := random.IntN(50), integer(random.Int64N(1000))
			alone := &table{columns: items.columns, rows: [][]cell.Value{items.rows[sku], items.rows[sku+50], items.rows[sku+100]}}
			options := fmt.Sprintf(`{"where":{"sku":%d},"memory_limit":%d,"max_pieces":%s}`, sku, memory, []string{"null", "999"}[random.IntN(2)])
			expect(t, ask(t.Context(), cursor, summary, text("items"), capacity, options, "status objective"),
				ask(t.Context(), query.NewCursor(summary, alone.read, nil), summary, text("items"), capacity, "", "status objective"))
		}
		if items.reads != 1 {
			t.Errorf("the source was read %d times", items.reads)
		}
	}
}

func TestWhereKeepsNoMoreThanTheMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	held := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	cursor, before := query.NewCursor(summary, products().read, nil), held()
	for i := range 5000 {
		options := fmt.Sprintf(`{"where":{"sku":[%d,%d]},"memory_limit":%d}`, i%50, 50+i, limit)
		expect(t, ask(t.Context(), cursor, summary, text("items"), integer(1e6), options, "status"), "'optimal'")
	}
	if grown := held() - before; grown > limit/2 {
		t.Errorf("the cursor holds %d bytes", grown)
	}
	runtime.KeepAlive(cursor)
}

func TestBoundsChangeWithoutAnotherReading(t *testing.T) {
	items := newTable("weight profit m3 club; 1 5 2 a; 1 3 1 b")
	cursor := query.NewCursor(summary, items.read, nil)
	for bounds, want := range map[[2]string]string{{"4", "9"}: "12", {"7", "2"}: "16", {"null", "3"}: "24", {"null", "null"}: "50"} {
		options := fmt.Sprintf(`{"at_most":{"m3":%s},"at_most_per":{"club":%s}}`, bounds[0], bounds[1])
		expect(t, ask(t.Context(), cursor, summary, text("items"), integer(10), options, "objective"), want)
	}
	if items.reads != 1 {
		t.Errorf("the source was read %d times", items.reads)
	}
}
