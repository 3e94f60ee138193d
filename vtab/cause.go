package vtab

import "github.com/ukpb/ukpb/vtab/internal/table"

// Cause returns the error of package solver that a failed call of a ukpb
// function stands for: ErrInfeasible, ErrUnbounded, ErrTimeLimit,
// ErrMemoryLimit, ErrUnsupported, or ErrInvalid for any other fault of the
// input. A driver passes on only the text, so Cause reads the word at its end,
// such as [ukpb:infeasible]. It returns any other error as it is, and nil too.
//
//	if errors.Is(vtab.Cause(rows.Err()), solver.ErrInfeasible) { … }
func Cause(err error) error { return table.Cause(err) }
