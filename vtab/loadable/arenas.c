// glibc reserves 64 MiB of addresses for each thread that allocates, as long as
// any are left. Under a low ulimit -v the runtime's threads would use them up,
// and Go ends the process when the next thread has no room for its stack.
#include <stdlib.h>

#ifdef __GLIBC__

#include <malloc.h>
#include <sys/resource.h>

// The priority puts this before the runtime's own start.
__attribute__((constructor(101))) static void share_arenas(void) {
  const unsigned long long low = 8ULL << 30;
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY && space.rlim_cur <= low &&
      getenv("MALLOC_ARENA_MAX") == NULL) {
    mallopt(M_ARENA_MAX, 2);
  }
}

#endif
