package limited

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// BenchmarkFamilies sets the constants of tuning.go. Each line solves eight
// instances of one family.
func BenchmarkFamilies(b *testing.B) {
	run := func(name string, draw func(*rand.Rand) instance) {
		b.Run(name, func(b *testing.B) {
			r := rand.New(rand.NewPCG(9, 9))
			var problems [8]model.Problem
			for i := range problems {
				problems[i] = draw(r).problem(one, one)
			}
			for b.Loop() {
				for _, p := range problems {
					mustSolve(b, Solve, p)
				}
			}
		})
	}
	for _, f := range families {
		for _, limit := range []int64{1, 10} {
			run(fmt.Sprintf("%s/limit=%d", f.name, limit), func(r *rand.Rand) instance {
				return f.generate(r, model.AtMost, 1000, 1000, limit)
			})
		}
	}
	run("large subset sum", func(r *rand.Rand) instance { return families[5].generate(r, model.AtMost, 36, 1e12, 1) })
	run("sparse sums", func(r *rand.Rand) instance { return families[5].generate(r, model.AtMost, 24, 1e7, 1) })
	run("large stocks", func(r *rand.Rand) instance { return families[5].generate(r, model.AtMost, 60, 1e7, 1e4) })
	run("clusters", func(r *rand.Rand) instance { return drawClusters(r, model.AtMost, 400, 5, 1e8, 100) })
}
