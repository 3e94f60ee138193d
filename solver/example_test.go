package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/ukpb/ukpb/solver"
)

func ExampleSolve() {
	items := []solver.Item{{Weight: 208, Profit: 641}, {Weight: 347, Profit: 1090}, {Weight: 275, Profit: 858}}
	solution, err := solver.Solve(context.Background(), items, big.NewInt(1e15), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, pick := range solution.Picks {
		fmt.Printf("%v of item %d\n", pick.Count, pick.Item)
	}
	fmt.Println("profit", solution.Profit)
	// Output:
	// 1 of item 0
	// 2881844380402 of item 1
	// 1 of item 2
	// profit 3141210374639679
}

// One Solver pays many amounts exactly, in the fewest coins.
func ExampleNew() {
	coins := []solver.Item{{Weight: 20, Profit: 20}, {Weight: 50, Profit: 50}}
	s, err := solver.New(coins, solver.Options{Goal: solver.Cover, Exact: true, Fewest: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, amount := range []int64{30, 110} {
		solution, err := s.Solve(context.Background(), big.NewInt(amount))
		if errors.Is(err, solver.ErrInfeasible) {
			fmt.Println(amount, "cannot be paid")
		}
		for _, pick := range solution.Picks {
			fmt.Println(amount, "takes", pick.Count, "of", coins[pick.Item].Weight)
		}
	}
	// Output:
	// 30 cannot be paid
	// 110 takes 3 of 20
	// 110 takes 1 of 50
}
