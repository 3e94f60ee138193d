// Keeps the Go runtime safe from two things that a host written in another
// language may do: fork, and handle signals.
#include "shim.h"

#ifdef _WIN32

const char *ukpb_refusal(void) { return 0; }
void ukpb_mind_signals(void) {}
void ukpb_tend_signals(void) {}

#else

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

static int forked;

static void note_fork(void) { forked = 1; }

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, note_fork); }

// A child has none of the runtime's threads, so Go would wait for them for ever.
const char *ukpb_refusal(void) {
  return forked ? "ukpb cannot run in a process that was forked after ukpb was loaded; "
                  "load it only after the fork, or spawn the process"
                : NULL;
}

static atomic_int minding;
static atomic_llong last_tended;

void ukpb_mind_signals(void) { minding = 1; }

// A handler without SA_ONSTACK would run on a goroutine's stack, and overrun it.
// The runtime adds that flag to the handlers it finds on loading, and this does
// the same for later ones. It takes a few microseconds, once a millisecond at most.
void ukpb_tend_signals(void) {
  struct timespec now;
  if (!minding || clock_gettime(CLOCK_MONOTONIC, &now) != 0) {
    return;
  }
  long long millisecond = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
  if (atomic_exchange(&last_tended, millisecond) == millisecond) {
    return;
  }
  for (int number = 1; number < NSIG; number++) {
    struct sigaction action, replaced;
    if (sigaction(number, NULL, &action) != 0 || action.sa_flags & SA_ONSTACK || action.sa_handler == SIG_DFL ||
        action.sa_handler == SIG_IGN) {
      continue;
    }
    action.sa_flags |= SA_ONSTACK;
    if (sigaction(number, &action, &replaced) == 0 && replaced.sa_handler != action.sa_handler) {
      sigaction(number, &replaced, NULL); // another thread has just set this one
    }
  }
}

#endif
