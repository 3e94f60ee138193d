package cli_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
)

// The names try to end the file, to add a rule, and to pass for numbers.
const cargo = `name,weight,profit,cost,m3,kind,min_count,max_count
"End
Subject To
 evil: x1 <= 0",6.5,9.25,8,2,"a
End",,
e9,5,7,7.5,-1,b,,3
木箱 \* -1 >= 2,4,1,6,0.5,b,1,
,11,15,14,3,,,2
`

func TestExportHasEveryDigit(t *testing.T) {
	runFlagCases(t, []flagCase{
		{"weight,profit\n0.12345678901234567890123,-1e19\n", "export - --capacity 12345678901234567890.5", 0,
			" profit: - 10000000000000000000 x1\nSubject To\n capacity: + 0.12345678901234567890123 x1 <= 12345678901234567890.5\n"},
		{"weight,profit\n1,-1e20\n", "export - --capacity 1", 1, "solvers read 1e20 or more as infinite"},
		{"weight,profit\n1,0.01\n", "export - --capacity 9e19 --prefer fewest", 1, "solvers read 1e20 or more as infinite"},
		{"weight,profit\n2,0.25\n", "export - --capacity 99 --prefer fewest", 0, "multiplied by 10000, and each piece worsens it by 1.\nMaximize\n profit: + 2499 x1\n"},
		{"weight,profit\n0,1\n", "export - --capacity 9 --fee 5", 1, "line 2: an LP file needs a bound on this count"},
		{cargo, "export - --demand 9 --exact", 0, "Minimize\n cost: + 8 x1_End_Subject_To_evil_x1 + 7.5 x2_e9 + 6 x3_1_2 + 14 x4\n"},
		{cargo, "export - --capacity 9", 0, `\ x1_End_Subject_To_evil_x1: id 1, "End\nSubject To\n evil: x1 <= 0"` + "\n"},
		{cargo, "export - --capacity 9 --format csv", 2, "only the LP format"},
	})
}

// lpSolvers holds how to run each program on a file, and to find its optimum.
var lpSolvers = map[string]struct {
	flags     []string
	objective *regexp.Regexp
}{
	"glpsol": {[]string{"-o", "/dev/stdout", "--lp"}, regexp.MustCompile(`INTEGER OPTIMAL\nObjective: +\w+ = (\S+)`)},
	"highs":  {[]string{"--options_file", "exact.txt"}, regexp.MustCompile(`Status +Optimal\n +Primal bound +(\S+)`)},
}

// exportedProblems returns command lines, each with its table.
func exportedProblems() map[string]string {
	problems := map[string]string{}
	for _, args := range []string{
		"solve --capacity 100",
		"solve --capacity 60.5 --exact",
		"solve --capacity 100 --profit weight --prefer fewest",
		"solve --capacity 100 --at-most m3=7.2 --at-least m3=6 --max-pieces 9",
		"solve --capacity 100 --at-most-per kind=4 --at-least-per kind=b:3",
		"solve --capacity 100 --where kind=b --max-count 7",
		"cover --demand 77",
		"cover --demand 77 --cost weight --prefer fewest --min-pieces 12",
		"cover --demand 3 --exact",
	} {
		problems[args] = cargo
	}
	rules := []string{
		"--min-order least", "--step case", "--fee setup", "--fee-per maker=shipping", "--requires prior", "--excludes bars",
		"--at-most weight~per~maker=900", "--prefer fewest", "--max-count have",
	}
	r := rand.New(rand.NewPCG(23, 0))
	for range trial.Count(16) {
		const rows = 30
		table := "weight,profit,cost,least,case,setup,maker,shipping,prior,bars,have\n"
		for row := range rows {
			other := func() string { return []string{"", "", "", fmt.Sprint((row+1+r.IntN(rows-1))%rows + 1)}[r.IntN(4)] }
			weight, maker := 10+r.IntN(90), r.IntN(6)
			table += fmt.Sprintf("%d,%d,%[2]d,%d,%d,%d.5,m%d,%d,%s,%s,%d\n",
				weight, weight+r.IntN(60), r.IntN(6), 1+r.IntN(3), r.IntN(80), maker, 30*maker, other(), other(), 2+r.IntN(9))
		}
		args := []string{"solve --capacity ", "cover --demand "}[r.IntN(2)] + fmt.Sprint(1000+r.IntN(1000))
		args += " --totals keep" // by chance, a row may be the sum of its neighbours
		for _, rule := range rules {
			if r.IntN(2) == 0 {
				args += " " + rule
			}
		}
		problems[args] = table
	}
	return problems
}

func TestOtherSolversAgreeOnAnExport(t *testing.T) {
	for name, other := range lpSolvers {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil && name == "glpsol" && os.Getenv("UKPB_REQUIRE_GLPSOL") != "" {
				t.Fatal(err)
			} else if err != nil {
				t.Skip(err)
			}
			for args, table := range exportedProblems() {
				words := strings.Split(args, " ")
				for i := range words {
					words[i] = strings.ReplaceAll(words[i], "~", " ")
				}
				var want struct {
					Status            string
					Objective, Pieces float64
				}
				if err := json.Unmarshal([]byte(run(t, table, slices.Concat(words, []string{"-", "--format", "json"})...).stdout), &want); err != nil {
					t.Fatalf("%s: %v", args, err)
				}
				file, lp := filepath.Join(t.TempDir(), "problem.lp"), run(t, table, slices.Concat([]string{"export", "-"}, words[1:])...).stdout
				if err := errors.Join(os.WriteFile(file, []byte(lp), 0o600),
					os.WriteFile(filepath.Join(filepath.Dir(file), "exact.txt"), []byte("mip_rel_gap = 0\n"), 0o600)); err != nil {
					t.Fatal(err)
				}
				if match := regexp.MustCompile(`multiplied by (\d+)`).FindStringSubmatch(lp); match != nil {
					factor, _ := strconv.ParseFloat(match[1], 64)
					want.Objective = want.Objective*factor + want.Pieces*map[string]float64{"solve": -1, "cover": 1}[words[0]]
				}
				command := exec.CommandContext(t.Context(), name, append(other.flags, file)...)
				command.Dir = filepath.Dir(file)
				report, err := command.CombinedOutput()
				got := math.NaN()
				if match := other.objective.FindSubmatch(report); match != nil {
					got, _ = strconv.ParseFloat(string(match[1]), 64)
				}
				if agree := math.Abs(got-want.Objective) < 1e-4; err != nil || agree != (want.Status == "optimal") {
					t.Errorf("%s: got %v, %v, want %+v\n%s\n%s", args, got, err, want, lp, report)
				}
			}
		})
	}
}
