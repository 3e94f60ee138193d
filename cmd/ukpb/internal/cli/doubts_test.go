package cli_test

import "testing"

func TestDoubtsNameTheirFlags(t *testing.T) {
	const tools = "Item,Weight,Profit,In stock\nsaw,3,5,9\naxe,4,9,1\n"
	const woods = "name,length,qty,material\nleg,700,3,oak\nrail,600,2,Oak\nslat,500,2,pine\n"
	const plan = "Key,weight,profit,Depends on\na,2,1,-\nb,2,9,a\nc,2,5,None\nd,1,1,\n"
	checkRuns(t, []runCase{
		{plan, "solve - --capacity 4 --max-count 1", 1, says("line 3", `--requires "Depends on"`, `--ignore "Depends on"`)},
		{plan, "solve - --capacity 1 --format json", 0, says(`"objective":1,`)},
		{plan, "solve - --capacity 4 --max-count 1 --requires dependson", 1, says("--id COLUMN")},
		{plan, "solve - --capacity 4 --max-count 1 --requires dependson --id Key --format json", 0, says(`"objective":10,`)},
		{plan + "e,1,1,a b\n", "solve - --capacity 4 --requires dependson --id Key", 1, says("put commas between")},
		{tools, "solve - --capacity 12", 1, says("line 3", `--max-count "In stock"`, `--ignore "In stock"`)},
		{tools, "solve - --capacity 7 --format json", 0, says(`"objective":14`)},
		{tools, "solve - --capacity 12 --format json --ignore item --ignore instock", 0, says(`"objective":27`)},
		{tools, "export - --capacity 7", 1, says("may depend on")},
		{"weight;profit;stock\n0,5;1;1.200\n", "solve - --capacity 600 --format json", 0, says(`"objective":1200`)},
		{"weight,profit,stock\n0.5,1,\"1,200\"\n", "solve - --capacity 601", 1, says("the answer takes 1202")},
		{woods, "cut - --stock 6000", 1, says("in one bar", "--where material=", "--ignore material")},
		{woods, "cut - --stock 6000 --where material=OAK --format csv", 0, says(",leg,700,3,", ",rail,600,2,")},
		{woods, "cut - --stock 6000 --where material=ash", 1, says(`no row has material "ash"; the values are "oak", "Oak", "pine"`)},
		{"club,weight,profit\nRed,1,2\nred,1,2\n", "solve - --capacity 9 --at-most-per club=1 --format json", 0, says(`"objective":2,`)},
		{"weight,profit\n0.30000000000000004,1\n", "solve - --capacity 0.9 --format json", 0, says(`"objective":3,`)},
		{"weight,profit\n1,1\n", "solve - --capacity 0.9 --weight 0.300000000000001 --format json", 0, says(`"objective":2,`)},
	})
}
