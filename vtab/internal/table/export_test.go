package table

import "time"

// RunProbe runs at once the statements that a solve of the given length would.
func RunProbe(host Host, length time.Duration) (stopped bool) {
	p := probe{host: host}
	for range length / probeInterval {
		p.due = time.Unix(1, 0)
		stopped = stopped || p.stopped()
	}
	return stopped
}
