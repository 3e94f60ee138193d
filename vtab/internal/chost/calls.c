// Finds SQLite's calls in the sqlite3_api_routines that an extension is given,
// which is an array of function pointers in all but name.
#include "shim.h"

ukpb_calls ukpb_sqlite;

typedef void (*routine)(void);

#define TAKE(slot, result, name, parameters) calls.name = (result(*) parameters)((const routine *)routines)[slot];

// Refusing a SQLite takes two calls, which even the oldest has.
enum {
#define SLOT(slot, result, name, parameters) slot_of_##name = slot,
  UKPB_CALLS(SLOT)
};

int ukpb_version_of(const void *routines) {
  return ((int (*)(void))((const routine *)routines)[slot_of_libversion_number])();
}

void ukpb_set_message(const void *routines, char **message, const char *text) {
  *message = ((char *(*)(const char *, ...))((const routine *)routines)[slot_of_mprintf])("%s", text);
}

void ukpb_use_routines(const void *routines) {
  ukpb_calls calls = {0};
  UKPB_CALLS(TAKE)
  if (calls.libversion_number() >= UKPB_NEWER_VERSION) {
    UKPB_NEWER_CALLS(TAKE)
  }
  ukpb_sqlite = calls;
}
