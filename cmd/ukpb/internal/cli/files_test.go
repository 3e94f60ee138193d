package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A fileCase runs the command on a file. It wants the objective, or else no
// output, and some words on standard error, or else none.
type fileCase struct {
	name, text, args string
	objective, says  string
}

var objectiveOf = regexp.MustCompile(`"objective":([^,]*)`)

func checkFiles(t *testing.T, cases []fileCase) {
	t.Helper()
	for _, c := range cases {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		checkFile(t, path, c)
	}
}

func checkFile(t *testing.T, path string, c fileCase) {
	t.Helper()
	got, objective := run(t, "", append(strings.Fields(c.args), path, "--format", "json")...), ""
	if match := objectiveOf.FindStringSubmatch(got.stdout); match != nil {
		objective = match[1]
	}
	if objective != c.objective || (got.status == 0) != (objective != "") || !strings.Contains(got.stderr, c.says) || c.says == "" && got.stderr != "" {
		t.Errorf("%s %s with %q:\ngot status %d, objective %q and %q\nwant %q and %q", c.args, c.name, c.text, got.status, objective, got.stderr, c.objective, c.says)
	}
}

func TestFilesOfBareNumbers(t *testing.T) {
	const (
		profitFirst = "3 10\n9 4\n5 3\n8 6\n"
		pisinger    = "4 10\n9 4\n5 3\n8 6\n2 2\n1 0 1 0\n"
		jooken      = "4\n1 9 4\n2 5 3\n3 8 6\n4 2 2\n10\n"
		pairs       = "2 7\n4 9\n3 5\n"
		triples     = "1 4 9\n2 3 5\n3 6 8\n4 2 2\n"
	)
	checkFiles(t, []fileCase{
		{"a.kp", "3\n10\n\n9 4\n5 3\n8 6\n", "solve", "17", ""},
		{"a.kp", pisinger, "solve --capacity 7", "14", ""},
		{"a.kp", profitFirst, "solve --max-count 2 --capacity 8", "18", ""},
		{"a.kp", "2 10\n9 4 2\n5 3 1\n", "solve --columns profit,weight,max_count", "18", ""},
		{"a.kp", "3 10\n9 4\n5 3\n", "solve", "", "declares 3 types but holds 2"},
		{"a.sukp", profitFirst, "solve", "6", ""},
		{"a.txt", profitFirst, "solve", "", "pass --columns weight,profit, or"},
		{"a.txt", profitFirst, "solve --columns profit,weight --max-count 1", "17", ""},
		{"a.txt", pairs, "solve --capacity 12", "", "pass --columns weight,profit --capacity C --totals keep"},
		{"a.txt", pairs, "solve --capacity 12 --columns weight,profit", "", "or the count of the others"},
		{"a.txt", pairs, "solve --capacity 12 --columns weight,profit --totals keep", "42", ""},
		{"a.txt", pairs, "solve --capacity 12 --columns weight,profit --skip 1", "27", ""},
		{"a.txt", pisinger, "solve", "", "holds only numbers"},
		{"a.txt", pisinger, "solve --columns profit,weight --max-count 1", "17", ""},
		{"a.txt", pisinger + "7 7\n", "solve --columns profit,weight", "", "goes on after the 4 types"},
		{"a.txt", jooken, "solve", "", "holds only numbers"},
		{"a.txt", jooken, "solve --columns id,profit,weight --max-count 1", "17", ""},
		{"a.txt", jooken, "solve --columns id,profit,weight --max-count 1 --capacity 7", "14", ""},
		{"a.txt", triples, "solve --capacity 12", "", "there is no header"},
		{"a.txt", triples, "solve --capacity 12 --columns id,weight,profit", "27", ""},
		{"a.txt", triples, "solve --columns id,weight,profit", "", "pass --capacity"},
		{"a.txt", triples, "solve --columns id,weight,profit --skip 1", "", "--skip does not apply"},
	})
}

func TestFilesWithoutHeaders(t *testing.T) {
	const numbers, years = "40,3\n9,4\n2,1\n6,5\n", "Prices by year\n2023,2024\n3,5\n4,9\n"
	checkFiles(t, []fileCase{
		{"a.csv", "10, 5\n40, 4\n35, 1\n20, 2\n", "solve --capacity 9", "", "there is no header"},
		{"a.csv", "10, 5\n40, 4\n35, 1\n20, 2\n", "solve --capacity 9 --columns profit,weight", "315", ""},
		{"a.csv", numbers, "solve --capacity 12 --weight 2 --profit 1", "", "--columns"},
		{"a.csv", numbers, "solve --capacity 12 --weight 7 --profit 8", "", "--columns"},
		{"a.csv", numbers, "solve --capacity 12 --columns profit,weight", "160", ""},
		{"a.csv", "saw,40,3\naxe,2,1\nrope,6,5\n", "solve --capacity 12 --weight 2 --profit 1", "", "--columns"},
		{"a.csv", years, "solve --capacity 12 --weight 2023 --profit 2024", "27", ""},
		{"a.csv", "1,2\n3,5\n", "solve --capacity 12 --weight 1 --profit 2", "", "line 1 may be the header or an item"},
		{"a.csv", "name,2023,2024\nsaw,3,5\n", "solve --capacity 12 --weight 2023 --profit 2024", "20", ""},
		{"a.csv", "name\nsaw\naxe\n", "solve --capacity 12 --weight 2 --profit 3 --max-count 1", "6", ""},
		{"a.csv", "sku\nA\nB\n", "solve --capacity 12 --weight 1 --profit 1 --max-count 1", "", "line 1 may be the header or an item"},
		{"a.csv", "sku\nA\nB\n", "solve --capacity 12 --weight 1 --profit 1 --max-count 1 --columns name --skip 1", "2", ""},
		{"a.csv", "saw;1,5;2\naxe;2,5;4,5\n", "solve --capacity 4 --columns ,weight,profit", "6.5", ""},
		{"a.csv", "10,5\n40,4\n", "solve --capacity 99 --columns weight --profit weight", "", "has 2 cells and --columns names 1"},
		{"a.csv", "a,b\n3,5\n", "solve --capacity 12 --columns weight,profit", "", "--skip 1"},
		{"a.csv", "3,5,1\n4,9,1\n", "solve --capacity 12 --columns weight,profit,shelf", "", "--columns names shelf, which nothing uses"},
		{"a.json", "[[3,5],[4,9]]", "solve --capacity 12", "", "there is no header"},
		{"a.json", "[[3,5],[4,9]]", "solve --capacity 12 --columns weight,profit", "27", ""},
		{"a.json", "[3, 4, 8]", "solve --capacity 13 --columns weight --profit weight --max-count 1", "12", ""},
		{"a.json", `[{"a":3,"b":5}]`, "solve --capacity 12 --columns weight,profit", "", "names its columns"},
	})
}

func TestOrdinaryTextFiles(t *testing.T) {
	const servers = "name,memory,cost\nsmall,2.0 GiB,$0.03 hourly\nlarge,8.0 GiB,$0.10 hourly\n"
	const signs = "name,price,profit\nA,20,5\nB,-3,10\nC,0,4\nD,-1,2\n"
	checkFiles(t, []fileCase{
		{"a.csv", "invoice,amount\nA,100\nB,250\nC,350\n", "solve --capacity 450 --weight amount --profit weight --exact --max-count 1", "450", ""},
		{"a.csv", "weights,values\n3,5\n4,9\n", "solve --capacity 12", "27", ""},
		{"a.txt", "name weight profit\nsaw 3 5\naxe 4 9\n", "solve --capacity 12", "27", ""},
		{"a.txt", "# tools, by size\n  name\tweight  profit \n\"big saw\"  3,5   5\n  axe 4 9\n", "solve --capacity 12", "27", ""},
		{"a.txt", "name weight profit max_count\nsaw 3 5 1\n4 9 2\n", "solve --capacity 12", "", "line 3 has 3 cells"},
		{"a.csv", "Weight and profit\nkg,price\n3,5\n", "solve --capacity 12", "", "the columns are kg, price"},
		{"a.csv", "Weight (kg),Price\n3,5\n", "solve --capacity 12", "", `the columns are "Weight (kg)", Price`},

		{"a.csv", servers, "cover --demand 10 --weight memory", "0.13", `dropped the unit "GiB"`},
		{"a.csv", servers + "tiny,512 MiB,$0.01 hourly\n", "cover --demand 10 --weight memory", "", "memory is in MiB, and on line 2 in GiB"},
		{"a.csv", servers + "tiny,512,$0.01 hourly\n", "cover --demand 10 --weight memory", "", `"512" has no unit`},
		{"a.csv", "weight;profit\n1 hour;2\n2,5 hours;6\nTotal;\n", "solve --capacity 5", "12", "dropped the unit"},
		{"a.csv", "weight,profit\n5k,2\n7k,6\n", "solve --capacity 12000", "", `"5k" is not a number`},
		{"a.csv", "name,weight,profit\nTotal,7 kg,14\nsaw,3,5\naxe,4,9\n", "solve --capacity 12", "27", "left out line 2 as a total"},

		{"a.csv", signs, "solve --capacity 60 --weight price", "", "2 rows are bad in all (3, 5); correct them, or leave them out with --skip bad"},
		{"a.csv", signs, "solve --capacity 60 --weight price --skip 3-5", "15", ""},
		{"a.csv", "weight,profit,max_count\n1,2,x\n2,3,\n3,?,1\n", "solve --capacity 9", "", "(2, 4)"},
	})
}

func TestTotalsWithoutLabels(t *testing.T) {
	const header = "name,weight,profit,max_count\n"
	const fruit, tools = "Fruit,7,19,1\napple,3,8,1\npear,4,11,1\n", "Tools,11,13,1\nsaw,5,6,1\naxe,6,7,1\n"
	const nested = header + "North,18,32,1\n" + fruit + tools + "South,9,5,1\nRope,9,5,1\nhemp,7,2,1\nsilk,2,3,1\n"
	const mixed = header + "saw,3,5,1\naxe,4,9,1\nrope,6,2,1\nEverything,13,5.33,1\n"
	checkFiles(t, []fileCase{
		{"a.csv", header + fruit + tools, "solve --capacity 14", "", "lines 2, 5 hold the sums of groups"},
		{"a.csv", header + fruit + tools, "solve --capacity 14 --totals skip", "26", "left out line 5"},
		{"a.csv", header + fruit + tools, "solve --capacity 14 --totals keep", "38", ""},
		{"a.csv", header + fruit + tools + "Grand Total,18,32,1\n", "solve --capacity 14 --totals skip", "26", "left out line 8"},
		{"a.csv", header + fruit + tools + "Both,18,32,1\n", "solve --capacity 14", "", "lines 2, 5, 8"},
		{"a.csv", header + "apple,3,8,1\npear,4,11,1\nFruit,7,19,1\nsaw,5,6,1\naxe,6,7,1\nTools,11,13,1\n", "solve --capacity 14", "", "lines 4, 7 hold the sums"},
		{"a.csv", header + "apple,3,8,1\npear,4,11,1\nFruit,7,19,1\nsaw,5,6,1\naxe,6,7,1\nTools,11,13,1\n", "solve --capacity 14 --totals skip", "26", "left out line 7"},
		{"a.csv", nested, "solve --capacity 14", "", "lines 2, 3, 6, 9, 10"},
		{"a.csv", nested, "solve --capacity 14 --totals skip", "28", "left out line 9"},
		{"a.csv", header + fruit + "saw,5,6,1\n", "solve --capacity 14", "", "leave it out with --skip 2, or pass --totals keep"},
		{"a.csv", header + "a,3,5,1\nb,1,2,1\nc,2,3,1\nd,4,9,1\n", "solve --capacity 14", "19", ""},
		{"a.csv", header + "a,3,5,1\nb,3,5,1\nc,4,9,1\nd,4,9,1\n", "solve --capacity 14", "28", ""},
		{"a.csv", "weight\n10\n5\n5\n2\n1\n1\n", "solve --capacity 14 --profit weight", "14", ""},
		{"a.csv", header + "a,21,31,1\nb,30,47,1\nNorth,51,78,1\nc,40,9,1\n", "solve --capacity 99", "", "line 4 looks like a total"},
		{"a.csv", header + "c,4,9,1\n,5,7,1\na,2,3,1\nb,3,4,1\n", "solve --capacity 9", "", "line 3 looks like a total"},
		{"a.csv", header + "c,4,9,1\nNorth total,5,7,1\na,2,3,1\nb,3,4,1\n", "solve --capacity 9", "", "line 3 looks like a total"},
		{"a.csv", header + "a,30,50,1\nb,10,20,1\nc,20,30,1\nd,40,90,1\n", "solve --capacity 140", "190", ""},
		{"a.csv", header + "a,1,9,1\nb,16,77,1\nc,32,154,1\nd,48,231,1\ne,3,1,1\n", "solve --capacity 100", "472", ""},
		{"a.csv", mixed, "solve --capacity 13", "", "a sum and an average"},
		{"a.csv", mixed, "solve --capacity 26 --totals skip", "16", "left out line 5"},
	})
}

func TestShapesOfJSON(t *testing.T) {
	const tools = `[{"name":"saw","weight":3,"profit":5},{"name":"axe","weight":4,"profit":9}]`
	const keyed = `{"saw":{"weight":3,"profit":5},"axe":{"weight":4,"profit":9}}`
	const crate, solve = `{"weight":7,"profit":14,"items":`, "solve --capacity 12"
	checkFiles(t, []fileCase{
		{"a.json", `[{"weight":3,"profit":5,"max_count":1},{"weight":4,"profit":9,"maxCount":1}]`, solve, "14", ""},
		{"a.json", `[{"weight":3,"profit":5,"min_count":0},{"weight":5,"profit":1,"minCount":1}]`, solve, "11", ""},
		{"a.json", `{"a":{"weight":3,"profit":5,"maxCount":1},"b":{"Weight (kg)":4,"profit":9,"max-count":1}}`, solve, "14", ""},
		{"a.json", `[{"Weight (kg)":3,"profit":5},{"Weight (lb)":4,"profit":9}]`, solve, "", "could both be weight"},
		{"a.json", `[{"weight":3,"profit":5,"maxCount":1,"max count":2}]`, solve, "", "are one column"},
		{"a.json", `[{"weight":3,"weights":"several","profit":5}]`, solve, "20", ""},

		{"a.json", crate + tools + "}", solve, "27", ""},
		{"a.json", crate + keyed + "}", solve, "", "--table items, or the one that holds them with --table ."},
		{"a.json", crate + keyed + "}", solve + " --table items", "27", ""},
		{"a.json", crate + keyed + "}", solve + " --table .", "14", ""},
		{"a.json", crate + `[{"w":3,"p":5},{"w":4,"p":9}]}`, solve, "", "under items"},
		{"a.json", "[" + crate + tools + "}]", solve, "", "under items"},
		{"a.json", "[" + crate + tools + "}]", solve + " --table items", "27", ""},
		{"a.json", "[" + crate + tools + "}," + crate + "[]}]", solve, "", "read the outer ones with --table ."},
		{"a.json", "[" + crate + tools + "}," + crate + "[]}]", solve + " --table .", "14", ""},
		{"a.json", `{"weight":7,"profit":14,"tags":["a","b"],"size":{"box":{"x":1,"y":2}}}`, solve, "14", ""},
		{"a.json", `{"title":"March","stock":` + keyed + "}", solve, "27", ""},

		{"a.json", `{"capacity":12,"weight":[3,4],"profit":[5,9]}`, "solve", "27", ""},
		{"a.json", `{"capacity":12,"weight":[3,4],"profit":[5,9],"max_count":1}`, "solve", "14", ""},
		{"a.json", `{"weight":12,"value":27,"weights":[3,4],"values":[5,8]}`, solve, "24", ""},
		{"a.json", `{"capacity":12,"items":` + tools + "}", "solve --capacity 4", "9", ""},
		{"a.json", `{"maxCount":1,"items":` + tools + "}", solve, "14", ""},
		{"a.json", `{"max_count":1,"shop":{"min_count":1,"items":` + keyed + "}}", solve, "14", ""},
		{"a.json", `{"max_count":1,"rows":[["weight","profit"],[3,5],[4,9]]}`, solve, "14", ""},
		{"a.json", `{"max_count":1,"items":[{"weight":3,"profit":5,"maxCount":2}]}`, solve, "", "both in the items and beside them"},
		{"a.json", `{"values":[5,9],"weights":[[3,4]],"capacities":[12]}`, "solve", "27", ""},
		{"a.json", `{"values":[5,9],"weights":[[3,4],[1,9]],"capacities":[12,5]}`, solve, "", "is not a number"},
		{"a.json", `{"size":12,"items":[3,4,8]}`, solve + " --weight items --profit items", "12", ""},
		{"a.json", `[{"weight":-1,"profit":5}]`, solve, "", "is negative; correct it\n"},
		{"a.json", `{"weight":"heavy","profit":5}`, solve, "", "is not a number; correct it\n"},
	})
}

// The row of another depot has a bad cell and another currency, and is not read.
func TestFiltersOnMessyFiles(t *testing.T) {
	const csv = "Stock\nname;depot;kg;Price\nsaw;A;1,5;2,50 €\naxe;A;2,5;5,00 €\nrope;B;?;$3\nnail;B;0,5;$9\nTotal;;4,5;19,5\n"
	const json = `[{"lot":1,"weight":"1,5","profit":2.5},{"lot":1.0,"weight":"2,5","profit":5},{"lot":2,"weight":null,"profit":9}]`
	checkFiles(t, []fileCase{
		{"a.csv", csv, "solve --capacity 4 --weight kg --profit price --where depot=A", "7.5", ""},
		{"a.csv", csv, "solve --capacity 4 --weight kg --profit price --where depot=B --totals skip", "", `line 5: kg "?" is not a number`},
		{"a.csv", "lot;weight;profit\nA;1.200;5\nB;0,5;7\n", "solve --capacity 2400 --where lot=A", "10", ""},
		{"a.csv", "lot,weight,profit\nA,2 kg,5\nB,500 g,7\n", "solve --capacity 1000 --where lot=B", "14", `dropped the unit "g"`},
		{"a.json", json, "solve --capacity 4 --where lot=1", "7.5", ""},
	})
}

func TestIdsOfATableWithoutRowid(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shop.db")
	want := run(t, "", "sql", "--db", path, "--format", "csv", `
		CREATE TABLE "it's"(sku PRIMARY KEY, weight, profit) WITHOUT ROWID;
		CREATE INDEX by_weight ON "it's"(weight, profit);
		INSERT INTO "it's" VALUES ('a', 9, 1), ('b', 5, 2), ('c', 2, 7);
		SELECT * FROM ukpb_solve('it''s', 2)`)
	if got := run(t, "", "solve", path, "--table", "it's", "--capacity", "2", "--format", "csv"); got != want || !strings.Contains(got.stdout, "\nc,,2,7,") {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestWhereUnderACollation(t *testing.T) {
	path := filepath.Join(t.TempDir(), "yard.db")
	run(t, "", "sql", "--db", path, `CREATE TABLE t(k COLLATE NOCASE, plain, weight, profit); CREATE VIEW v AS SELECT * FROM t;
		INSERT INTO t VALUES ('oak', 'oak', 1, 3), ('Oak', 'Oak', 1, 5)`)
	for _, table := range []string{"t", "v"} {
		for flags, want := range map[string]string{
			"--where k=oak":                  `k "oak" passes over "Oak"`,
			"--where k=oak --where k=Oak":    ",1,5,1,1,5\n",
			"--where k=oak --where profit=3": ",1,3,1,1,3\n",
			"--where plain=oak":              ",1,3,1,1,3\n",
		} {
			got := run(t, "", append([]string{"solve", path, "--table", table, "--capacity", "1", "--format", "csv"}, strings.Fields(flags)...)...)
			if !strings.Contains(got.stdout+got.stderr, want) {
				t.Errorf("%s %s: got %+v, want %q", table, flags, got, want)
			}
		}
	}
}
