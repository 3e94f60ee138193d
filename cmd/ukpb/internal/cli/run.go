// Package cli is the ukpb command: its flags, its messages and its exit status.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/query"
)

const (
	statusSolved      = 0
	statusFailed      = 1
	statusUsage       = 2
	statusInfeasible  = 3
	statusLimit       = 4
	statusInterrupted = 130
)

// patience is how long an interrupted command may take to wind up. One that
// waits on its input never does.
const patience = 100 * time.Millisecond

// Run runs the command line and returns the exit status. The caller must exit
// after an interruption, because the command may still be running.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	console := newConsole(stdin, stdout, stderr)
	root := newRoot(console, args)
	root.SetArgs(shieldComments(args))
	root.SetOut(stdout)
	root.SetErr(stderr)
	// Left to itself, cobra answers an unknown shell with help and status 0.
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.RunE = func(*cobra.Command, []string) error { return usagef("name a shell: bash, zsh, fish or powershell") }
		completion.Args = cobra.ArbitraryArgs
	}

	// Whatever fails before a command starts is cobra's view of the arguments.
	var command *cobra.Command
	started, done := false, make(chan error, 1)
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	go func() {
		var err error
		command, err = root.ExecuteContextC(ctx)
		done <- err
	}()
	select {
	case err := <-done:
		if ctx.Err() == nil || err == nil {
			return explain(console, command, err, started)
		}
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(patience):
		}
	}
	console.stopProgress()
	console.say("interrupted")
	return statusInterrupted
}

// usagef returns the error for a mistake in the command line itself.
func usagef(format string, args ...any) error { return layout.FlagError(fmt.Sprintf(format, args...)) }

// explain prints any error, and returns the exit status.
func explain(console *console, command *cobra.Command, err error, started bool) int {
	if err == nil {
		return statusSolved
	}
	if !started || errors.Is(err, query.ErrUsage) || errors.As(err, new(layout.FlagError)) {
		// cobra spreads its suggestions over several lines.
		console.say(strings.Join(strings.Fields(err.Error()), " "))
		fmt.Fprintf(console.out, "Run '%s --help' for usage.\n", command.CommandPath())
		return statusUsage
	}
	console.say(err.Error())
	switch {
	case errors.Is(err, query.ErrInfeasible):
		return statusInfeasible
	case errors.Is(err, query.ErrLimit), errors.Is(err, budget.ErrSpent):
		return statusLimit
	default:
		return statusFailed
	}
}

func newRoot(console *console, args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "ukpb",
		Short: "Exact knapsack solutions, from files or in SQL",
		Long: `ukpb chooses how many of each item type to take, and proves the choice optimal.
A row may be taken any number of times, unless it has a max_count. To take each
row at most once, pass --max-count 1.

Exit status: 0 solved, 1 bad input or failure, 2 wrong usage, 3 infeasible,
4 limit reached, 130 interrupted.`,
		Example: `  ukpb solve items.csv --capacity 1e15
  ukpb solve projects.csv --capacity 500 --max-count 1
  ukpb cover packs.xlsx --demand 500000 --cost weight --prefer fewest
  ukpb sql --init schema.sql "SELECT * FROM ukpb_solve('items', 1e15)"`,
		Version:       query.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(*cobra.Command, []string) error {
			return usagef("name a command, such as solve, cover, match or sql")
		},
	}
	root.SetVersionTemplate("{{.Version}}\n")
	for _, s := range subcommands {
		c := &call{subcommand: s, console: console, out: console.answer}
		c.command = &cobra.Command{Use: s.use, Short: s.short, Long: s.long, Example: s.example, RunE: c.run}
		// The flags of them all would take longer to make than a small problem to solve.
		if root.AddCommand(c.command); slices.Contains(args, c.command.Name()) {
			c.addFlags()
		}
	}
	root.AddCommand(newSQL(console))
	return root
}

// shieldComments keeps SQL that opens with "-- a comment" from passing for a flag.
func shieldComments(args []string) []string {
	shielded := make([]string, len(args)) // never nil, which cobra takes to mean os.Args
	for i, arg := range args {
		flag, _, _ := strings.Cut(arg, "=")
		if args[0] == "sql" && strings.HasPrefix(flag, "--") && strings.ContainsAny(flag, " \n") {
			arg = " " + arg
		}
		shielded[i] = arg
	}
	return shielded
}
