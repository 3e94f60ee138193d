// Ukpb solves knapsack problems exactly, from files or in SQL on an embedded
// SQLite. Run "ukpb --help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cli"
	"github.com/ukpb/ukpb/internal/budget"
)

func main() {
	budget.OwnRuntime()
	delayFirstCollection()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// delayFirstCollection lets the heap reach 16 MB, in place of 4, before the collector
// first runs. A table of a few thousand rows is then read and solved without it.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, debug.SetGCPercent(400))
	}
}
