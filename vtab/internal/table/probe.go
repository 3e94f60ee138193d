package table

import (
	"fmt"
	"strings"
	"time"
)

// A Probe gives the host's progress handler its turns during a solve.
//
// SQLite calls a handler once in N instructions of a statement, and a solve runs
// none. No call of SQLite's says whether there is a handler, or what its N is.
// So the probe runs idle statements, the longer the more rarely:
//
//	N up to    is served every
//	    1,000    50 ms
//	   10,000   250 ms
//	  100,000  1.25 s
//	1,000,000  6.25 s
//
// Each length takes about a thousandth of the time.
type Probe struct {
	Host Host
	due  time.Time
	runs int
}

const (
	probeInterval = 50 * time.Millisecond
	// Every fifth statement of one length is replaced by one ten times as long.
	probeRatio = 5
	// A statement has this many loops of ten. Six would take 100 ms, which is as
	// late as a cancellation may be.
	fewestLoops, mostLoops = 2, 5
)

// Stopped reports whether the caller or its progress handler wants the call to end.
func (p *Probe) Stopped(now time.Time) bool {
	if p.Host.Interrupted() {
		return true
	}
	if !now.After(p.due) {
		return false
	}
	first := p.due.IsZero()
	if p.due = now.Add(probeInterval); first {
		return false
	}
	p.runs++
	loops := fewestLoops
	for n := p.runs; n%probeRatio == 0 && loops < mostLoops; n /= probeRatio {
		loops++
	}
	// Any other failure, such as an authorizer's refusal, is no wish to stop.
	_, err := p.Host.Run(idleStatement(loops), nil)
	return Code(err) == codeInterrupt
}

// idleStatement has no rows, and runs over ten instructions in each turn of
// its nested loops. It has no recursion or function for an authorizer to deny.
func idleStatement(loops int) string {
	return fmt.Sprintf("WITH ukpb_probe(n) AS (VALUES (0)%s) SELECT 1 FROM ukpb_probe AS a%s CROSS JOIN ukpb_probe AS z WHERE a.n + z.n + 1 + 1 + 1 + 1 + 1 + 1 < 0",
		strings.Repeat(", (0)", 9), strings.Repeat(" CROSS JOIN ukpb_probe", loops-2))
}
