package cli

import "github.com/ukpb/ukpb/internal/query"

const aboutFiles = `
A row may be taken many times; --max-count 1 takes each at most once.

FILE is CSV, TSV, JSON, xlsx, .ukp, .sukp or .kp, gzipped or not, a SQLite database
with --table, or - for standard input. The columns id, name, min_count and
max_count are optional.`

var (
	capacityFlag = argumentFlag{"capacity", "the most weight `C` to take; a .ukp, .sukp or .kp file brings its own"}
	demandFlag   = argumentFlag{"demand", "the least weight `D` to cover"}
)

var solveCommand = subcommand{
	function: query.Solve,
	use:      "solve FILE [--capacity C]",
	short:    "Find the most profit within a capacity",
	long:     "Find the counts with the most profit whose weight is at most the capacity.\nFILE needs the columns weight and profit (or value)." + aboutFiles,
	example: `  ukpb solve items.csv --capacity 1e15
  ukpb solve projects.csv --capacity 500 --max-count 1
  ukpb solve plan.csv --capacity 1e6 --max-count 1 --weight Cost --profit NPV --id Code --requires "Depends on"
  ukpb solve cargo.csv --weight kg --capacity 24000 --at-most m3=67 --max-pieces 33
  ukpb solve stock.xlsx --sheet March --weight kg --profit margin --capacity 24000
  ukpb solve shop.db --table items --capacity 50 --exact --format json
  ukpb solve instance.ukp.gz --time-limit 5`,
	arguments: []argumentFlag{capacityFlag},
	hidden:    []string{"cost", "goal"},
	print:     printOptimum,
}

var coverCommand = subcommand{
	function: query.Cover,
	use:      "cover FILE --demand D",
	short:    "Find the least cost that meets a demand",
	long:     "Find the counts with the least cost whose weight is at least the demand.\nFILE needs the columns weight and cost (or price)." + aboutFiles,
	example: `  ukpb cover packs.csv --demand 500000
  ukpb cover packs.csv --demand 251 --cost weight --prefer fewest
  ukpb cover servers.csv --weight vcpu --demand 210 --at-least ram=1100 --where region=eu
  ukpb cover till.csv --demand 18.65 --weight coin --cost coin --exact --prefer fewest`,
	arguments: []argumentFlag{demandFlag},
	hidden:    []string{"profit", "goal"},
	print:     printOptimum,
}

var explainCommand = subcommand{
	function: query.Explain,
	use:      "explain FILE [--capacity C]",
	short:    "Show why each type is taken or left",
	long: "Show each type's count in an optimum, its class, the type that dominates it,\n" +
		"and its regret: how much the optimum worsens if one must be taken." + aboutFiles,
	example: `  ukpb explain items.csv --capacity 1000
  ukpb explain packs.csv --demand 500 --format csv`,
	arguments: []argumentFlag{capacityFlag, demandFlag},
	print:     printOptimum,
}
