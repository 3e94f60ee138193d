// Package lazy keeps the command from compiling at every start the patterns that few files need.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles an expression the first time that it is called.
func Regexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
