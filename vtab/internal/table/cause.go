package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/solver"
)

// A message ends in causeMark, one of these words, and a bracket. The words are
// a promise to programs, and the last is for all that no other fits.
var causes = []struct {
	word string
	err  error
}{
	{"infeasible", solver.ErrInfeasible},
	{"unbounded", solver.ErrUnbounded},
	{"time_limit", solver.ErrTimeLimit},
	{"memory_limit", solver.ErrMemoryLimit},
	{"unsupported", solver.ErrUnsupported},
	{"invalid", solver.ErrInvalid},
}

const causeMark = " [ukpb:"

// blame begins an error with the function's name, and ends one of ours in the word for its
// cause. One of SQLite's has its code instead, or the word of a call in the view that was read.
func blame(f *query.Function, err error) error {
	if err == nil {
		return nil
	} else if errors.As(err, new(*Error)) {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	kind, i := err, 0
	if errors.As(err, new(budget.Refusal)) {
		kind = solver.ErrMemoryLimit
	}
	for i < len(causes)-1 && !errors.Is(kind, causes[i].err) {
		i++
	}
	return fmt.Errorf("%s: %w%s%s]", f.Name, err, causeMark, causes[i].word)
}

// Cause returns the solver's error for the word in a message, or else err. The
// last word counts, since a message may quote the user's text before it.
func Cause(err error) error {
	if err == nil {
		return nil
	}
	text := err.Error()
	if at := strings.LastIndex(text, causeMark); at >= 0 {
		for _, cause := range causes {
			if strings.HasPrefix(text[at+len(causeMark):], cause.word+"]") {
				return cause.err
			}
		}
	}
	return err
}
