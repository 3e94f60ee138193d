package budget

import "math"

// unlimited stands for no limit, and can be added to without overflow.
const unlimited = math.MaxInt64 / 4

// A ceiling is one limit over the process, as it bears on the Go heap.
type ceiling struct {
	name  string
	limit int64
	// size is how large the heap may grow under it, and taken is how large it is.
	size, taken int64
	// block is the largest single allocation that is sure to succeed.
	block int64
}

// admits reports whether bytes fit, on top of those promised to others.
func (c ceiling) admits(bytes, promised int64) bool {
	return bytes+promised <= c.size-c.taken && (bytes <= step || bytes+promised <= c.block)
}

// shared returns the ceiling in a user's Go program. Having seen our tables
// alive, its collector waits for the heap to grow by GOGC percent, and that must
// fit too, unless a lower GOMEMLIMIT hurries it. Free pages stay resident there,
// for the next table to take.
func (c ceiling) shared(now heap) ceiling {
	if c.limit < now.limit && now.percent < unlimited {
		c.size = c.size / (100 + now.percent) * 100
	}
	c.taken = now.used
	return c
}

// softCeiling is GOMEMLIMIT, under which the runtime releases free pages itself.
func softCeiling(now heap) ceiling {
	return ceiling{name: "GOMEMLIMIT", limit: now.limit, size: now.limit - now.overhead, taken: now.used, block: unlimited}
}

// mappedCeiling is a limit on mappings, of which outside bytes are not the heap's.
//
// Go never unmaps, and maps anew for a block that fits none of the heap's gaps.
// So a block is safe only if it can be mapped, and a third of the room is kept
// for that. The last eighth goes only to a block that some gap will probably
// take, lest a heap that is mostly gaps be left unable to take any.
func mappedCeiling(name string, limit, outside int64, now heap) ceiling {
	room := limit - outside
	unmapped, gaps := room-now.mapped(), now.free+now.released
	likelyGap := max((gaps-now.used)/2, gaps/16)
	block := max(unmapped-room/8, min(unmapped, likelyGap))
	return ceiling{name: name, limit: limit, size: room / 3 * 2, taken: now.used, block: block}
}

// A pageLimit is a limit on resident pages, which other processes may share.
type pageLimit struct {
	name  string
	limit int64
	// usage is what cannot be reclaimed, and outside the part that is not Go's.
	usage, outside int64
}

// apportion estimates outside, given the last estimate. Pages that the heap has
// yet to touch are not in usage, so only a range is known.
func (p *pageLimit) apportion(last int64, now heap) {
	p.outside = min(max(last, p.usage-now.resident()), p.usage)
}

// ceiling leaves an eighth of the room for what is allocated between two looks.
func (p *pageLimit) ceiling(now heap) ceiling {
	return ceiling{name: p.name, limit: p.limit, size: (p.limit - p.outside) / 8 * 7, taken: now.resident(), block: unlimited}
}
