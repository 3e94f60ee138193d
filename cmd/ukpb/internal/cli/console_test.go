package cli

import (
	"regexp"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/query"
)

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	work := func(c *console) {
		c.startProgress()
		_ = c.watch(query.Progress{})
		c.draw()
		c.stopProgress()
	}
	var pipe, screen strings.Builder
	work(newConsole(nil, nil, &pipe))
	work(&console{out: &screen, columns: func() int { return 80 }})
	drawnAndErased := regexp.MustCompile(`^\r\d+\.\d s elapsed, best none yet, bound none yet\r +\r$`)
	if pipe.Len() > 0 || !drawnAndErased.MatchString(screen.String()) {
		t.Errorf("the pipe got %q, and the screen %q", pipe.String(), screen.String())
	}
}
