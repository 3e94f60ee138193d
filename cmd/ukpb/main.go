// Ukpb solves knapsack problems exactly, from files or in SQL on an embedded
// SQLite. Run "ukpb --help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cli"
	"github.com/ukpb/ukpb/internal/budget"
)

func main() {
	budget.OwnRuntime()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}
