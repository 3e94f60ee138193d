package budget

import (
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

var root = os.DirFS("/")

const (
	// arena is the unit in which both Go and glibc reserve address space. glibc
	// takes one for each new thread.
	arena = 64 << 20
	// hostRoom is left for SQLite and the rest of the host.
	hostRoom = 32 << 20
)

// mappedCeilings returns those of RLIMIT_AS and RLIMIT_DATA that are set.
func mappedCeilings(now heap) (list []ceiling) {
	space, data := rlimit(syscall.RLIMIT_AS), rlimit(syscall.RLIMIT_DATA)
	if space == unlimited && data == unlimited {
		return nil
	}
	// The runtime starts threads when it likes, and ends the process if it cannot.
	// They are C threads in a program with cgo, which has made a call by now.
	var stacks, arenas int64
	if runtime.NumCgoCall() > 0 {
		threads := max(int64(runtime.GOMAXPROCS(0))+4-now.threads, 1)
		stack := rlimit(syscall.RLIMIT_STACK)
		if stack == unlimited {
			stack = 8 << 20
		}
		stacks, arenas = threads*stack, min(threads, 4)*arena
	}
	status := readText(root, "proc/self/status")
	outside := func(key string) int64 {
		return max(field(status, key)<<10-now.mapped(), now.overhead) + stacks + hostRoom
	}
	if space != unlimited {
		list = append(list, mappedCeiling("ulimit -v", space, outside("VmSize:")+arenas+arena, now))
	}
	if data != unlimited {
		list = append(list, mappedCeiling("ulimit -d", data, outside("VmData:"), now))
	}
	return list
}

func rlimit(resource int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

var ownCgroups = sync.OnceValue(func() []cgroup { return findCgroups(root) })

func pageLimits() []pageLimit { return readPageLimits(root, ownCgroups()) }

// readPageLimits returns the machine's memory, and each cgroup's limit below that.
func readPageLimits(files fs.FS, cgroups []cgroup) (list []pageLimit) {
	total := int64(unlimited)
	if info := readText(files, "proc/meminfo"); field(info, "MemAvailable:") > 0 {
		total = (field(info, "MemTotal:") + field(info, "SwapTotal:")) << 10
		available := (field(info, "MemAvailable:") + field(info, "SwapFree:")) << 10
		list = append(list, pageLimit{name: "the machine's memory", limit: total, usage: total - available})
	}
	for _, group := range cgroups {
		read := func(name string) string { return readText(files, path.Join(group.folder, name)) }
		stat, limit := read("memory.stat"), total
		// Past memory.high the kernel throttles the process to a standstill. Version 1
		// reports the least limit of the ancestors, which a container cannot see.
		for _, n := range []int64{number(read(group.limit)), number(read("memory.high")), field(stat, "hierarchical_memory_limit")} {
			if n > 0 {
				limit = min(limit, n)
			}
		}
		if limit < total {
			// The kernel drops these caches before it kills.
			cached := field(stat, group.prefix+"active_file") + field(stat, group.prefix+"inactive_file") + field(stat, "slab_reclaimable")
			list = append(list, pageLimit{name: "its cgroup's limit", limit: limit, usage: max(number(read(group.usage))-cached, 0)})
		}
	}
	return list
}

// A cgroup is a folder, and the names that its version gives to files there and
// to the lines of memory.stat that include its descendants.
type cgroup struct {
	folder, limit, usage, prefix string
}

// findCgroups returns the process's memory cgroup and its visible ancestors.
func findCgroups(files fs.FS) []cgroup {
	mounts := readText(files, "proc/self/mountinfo")
	var list []cgroup
	for line := range strings.Lines(readText(files, "proc/self/cgroup")) {
		// id:controllers:path, with no controllers in version 2.
		switch parts := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(parts) < 3:
		case hasMemory(parts[1]):
			return lineage(mounts, "cgroup", parts[2], cgroup{limit: "memory.limit_in_bytes", usage: "memory.usage_in_bytes", prefix: "total_"})
		case parts[1] == "":
			list = lineage(mounts, "cgroup2", parts[2], cgroup{limit: "memory.max", usage: "memory.current"})
		}
	}
	return list
}

func hasMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// lineage returns a copy of group for each folder from that of the cgroup
// called name up to its mount point.
func lineage(mounts, kind, name string, group cgroup) (list []cgroup) {
	for line := range strings.Lines(mounts) {
		// id parent device root point … - kind source options
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || system[0] != kind || kind == "cgroup" && !hasMemory(system[2]) {
			continue
		}
		below, inside := strings.CutPrefix(name+"/", strings.TrimSuffix(mount[3], "/")+"/")
		if !inside {
			continue
		}
		for below = path.Clean("/" + below); ; below = path.Dir(below) {
			group.folder = path.Join(mount[4], below)[1:]
			if list = append(list, group); below == "/" {
				return list
			}
		}
	}
	return nil
}

// readText returns nothing for a file that cannot be read, which sets no limit.
func readText(files fs.FS, name string) string {
	text, _ := fs.ReadFile(files, name)
	return string(text)
}

// field returns the number that follows key at the start of a line, or 0.
func field(text, key string) int64 {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			return number(strings.TrimSuffix(rest, "kB\n"))
		}
	}
	return 0
}

// number returns 0 for what is no number, such as "max".
func number(text string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	return n
}
