package budget

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestPageLimits(t *testing.T) {
	const (
		meminfo = "MemTotal:  100 kB\nMemFree:  1 kB\nMemAvailable:  70 kB\nSwapTotal:  20 kB\nSwapFree:  10 kB\n"
		unified = "30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"
	)
	machine := pageLimit{name: "the machine's memory", limit: 120 << 10, usage: 40 << 10}
	group := func(limit, usage int64) pageLimit {
		return pageLimit{name: "its cgroup's limit", limit: limit, usage: usage}
	}
	for _, c := range []struct {
		name  string
		files map[string]string
		want  []pageLimit
	}{
		{name: "no /proc"},
		{"version 2, limited by a parent", map[string]string{
			"proc/meminfo": meminfo, "proc/self/mountinfo": unified, "proc/self/cgroup": "0::/pod/app\n",
			"sys/fs/cgroup/pod/app/memory.max": "max\n",
			"sys/fs/cgroup/pod/memory.max":     "9000\n", "sys/fs/cgroup/pod/memory.current": "5000\n",
			"sys/fs/cgroup/pod/memory.stat": "anon 1\nfile 4000\ninactive_file 3000\nactive_file 500\n",
		}, []pageLimit{machine, group(9000, 1500)}},
		{"version 2, in a namespace", map[string]string{
			"proc/self/mountinfo": unified, "proc/self/cgroup": "0::/\n",
			"sys/fs/cgroup/memory.max": "9000\n", "sys/fs/cgroup/memory.current": "5000\n",
		}, []pageLimit{group(9000, 5000)}},
		{"version 2, throttled below its limit", map[string]string{
			"proc/self/mountinfo": unified, "proc/self/cgroup": "0::/\n",
			"sys/fs/cgroup/memory.max": "9000\n", "sys/fs/cgroup/memory.high": "8000\n", "sys/fs/cgroup/memory.current": "5000\n",
			"sys/fs/cgroup/memory.stat": "slab_reclaimable 700\nslab_unreclaimable 50\n",
		}, []pageLimit{group(8000, 4300)}},
		{"version 1, limited by an ancestor out of sight", map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "4:memory:/pod/a\n",
			"proc/self/mountinfo":                        "40 36 0:36 /pod/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "5000\n",
			"sys/fs/cgroup/memory/memory.stat": "hierarchical_memory_limit 9000\n",
		}, []pageLimit{machine, group(9000, 5000)}},
		{"version 1, mounted from the container's own folder", map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a/job\n0::/\n",
			"proc/self/mountinfo": unified + "37 36 0:33 /docker/a /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n" +
				"40 36 0:36 /docker/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes": "9223372036854771712\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":     "9000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "5000\n",
			"sys/fs/cgroup/memory/memory.stat": "inactive_file 1\ntotal_inactive_file 2000\n",
		}, []pageLimit{machine, group(9000, 3000)}},
	} {
		files := fstest.MapFS{}
		for name, text := range c.files {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := readPageLimits(files, findCgroups(files)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestMappingsCanBeRead(t *testing.T) {
	if status := readText(root, "proc/self/status"); field(status, "VmData:") == 0 || field(status, "VmSize:") == 0 {
		t.Errorf("got %s", status)
	}
}
