package limits

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
	"github.com/ukpb/ukpb/solver"
)

// The regrets, or the 100 best, should take at most so many solves, or this long if that is more.
const (
	mostSolves  = 30
	quickEnough = 300 * time.Millisecond
)

type question func(ctx context.Context, s *solver.Solver, capacity *big.Int) error

var questions = []question{
	func(ctx context.Context, s *solver.Solver, capacity *big.Int) error {
		_, err := s.Solve(ctx, capacity)
		return err
	},
	func(ctx context.Context, s *solver.Solver, capacity *big.Int) error {
		_, err := s.Regrets(ctx, capacity)
		return err
	},
	func(ctx context.Context, s *solver.Solver, capacity *big.Int) error {
		_, err := solver.Top(ctx, s, capacity, 100)
		return err
	},
}

// compareAnswers times the regrets and the 100 best of each instance against one solve,
// each on a new solver. It prints the median of each, and how many were quick enough.
func compareAnswers(ctx context.Context, instances []instance, limit time.Duration, out io.Writer) error {
	fmt.Fprintf(out, "| Set | Types | Instances | Solve, ms | Regrets, ms | Quick | The 100 best, ms | Quick |\n|---|--:|--:|--:|--:|--:|--:|--:|\n")
	for len(instances) > 0 {
		first, times, quick := instances[0], make([][]time.Duration, len(questions)), make([]int, len(questions))
		for ; len(instances) > 0 && instances[0].set == first.set && len(instances[0].Items) == len(first.Items); instances = instances[1:] {
			for q, ask := range questions {
				took, ended, err := instances[0].time(ctx, ask, limit)
				if times[q] = append(times[q], took); err != nil {
					return fmt.Errorf("%s: %w", instances[0].name, err)
				} else if ended && took <= max(mostSolves*times[0][len(times[0])-1], quickEnough) {
					quick[q]++
				}
			}
		}
		median := func(q int) string {
			return race.Brief(1000 * slices.Sorted(slices.Values(times[q]))[len(times[q])/2].Seconds())
		}
		fmt.Fprintf(out, "| %s | %d | %d | %s | %s | %d | %s | %d |\n", first.set, len(first.Items), len(times[0]), median(0), median(1), quick[1], median(2), quick[2])
	}
	return nil
}

func (in *instance) time(ctx context.Context, ask question, limit time.Duration) (took time.Duration, ended bool, err error) {
	in.Options.TimeLimit = limit
	start := time.Now()
	s, err := in.Solver()
	if err == nil {
		err = ask(ctx, s, big.NewInt(in.capacity))
	}
	if errors.Is(err, solver.ErrTimeLimit) {
		return limit, false, nil
	}
	return time.Since(start), true, err
}
