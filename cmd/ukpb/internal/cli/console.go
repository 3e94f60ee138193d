package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/query"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// A console is the command's three streams. Standard error takes messages and, on a
// terminal, a line of progress that is redrawn in place.
type console struct {
	in          io.Reader
	stdout, out io.Writer
	// answer is the buffer for standard output.
	answer *bufio.Writer
	// columns returns the terminal's width. It is nil for a pipe or a file.
	columns func() int

	mu      sync.Mutex
	timer   *time.Timer // nil while no work is watched
	started time.Time
	detail  string
	drawn   int // length of the line on the screen
}

func newConsole(in io.Reader, stdout, out io.Writer) *console {
	c := &console{in: in, stdout: stdout, out: out}
	c.answer = bufio.NewWriter(c)
	if isTerminal(out) {
		c.columns = func() int {
			if width, _, err := term.GetSize(int(out.(*os.File).Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return c
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// say prints a message on a line of its own.
func (c *console) say(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintln(c.out, "ukpb:", output.Safe(message))
}

// startProgress starts the clock. Nothing shows unless the work lasts.
func (c *console) startProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.columns != nil && c.timer == nil {
		c.started, c.detail = time.Now(), ""
		c.timer = time.AfterFunc(progressDelay, c.draw)
	}
}

func (c *console) stopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	c.erase()
}

// Write ends the progress before any of the answer shows.
func (c *console) Write(p []byte) (int, error) {
	c.stopProgress()
	return c.stdout.Write(p)
}

// watch is the [query.Watch] that feeds the line of progress.
func (c *console) watch(progress query.Progress) error {
	if c.columns != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.detail = fmt.Sprintf(", best %s, bound %s", cmp.Or(progress.Best().String(), "none yet"), cmp.Or(progress.Bound().String(), "none yet"))
	}
	return nil
}

func (c *console) draw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timer == nil {
		return
	}
	line := fmt.Sprintf("%.1f s elapsed%s", time.Since(c.started).Seconds(), c.detail)
	// A line that wraps could not be redrawn.
	line = fmt.Sprintf("%-*s", c.drawn, line)
	line = line[:min(len(line), c.columns()-1)]
	fmt.Fprint(c.out, "\r", line)
	c.drawn = len(line)
	c.timer.Reset(progressInterval)
}

// erase blanks the line with spaces, which every terminal understands.
func (c *console) erase() {
	if c.drawn > 0 {
		const echo = len("^C")
		fmt.Fprint(c.out, "\r", strings.Repeat(" ", min(c.drawn+echo, c.columns()-1)), "\r")
		c.drawn = 0
	}
}

// prompt returns standard input, and tells a user at a keyboard why ukpb waits.
func (c *console) prompt(what string) io.Reader {
	if isTerminal(c.in) {
		c.say("reading " + what + " from the keyboard; end with Ctrl-D, or on Windows Ctrl-Z")
	}
	return c.in
}
