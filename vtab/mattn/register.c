// Registers the shim with the SQLite that the driver links.
#include <stddef.h>

#include "../internal/chost/shim.h"
#include "_cgo_export.h"

#define DECLARE(slot, result, name, parameters) result sqlite3_##name parameters;
UKPB_CALLS(DECLARE)
int sqlite3_auto_extension(void (*)(void));

// A SQLite built without loadable extensions passes no sqlite3_api_routines, so
// this stands in for it. The newer calls stay null, since linking to them would
// rule out an older system library.
#define LINKED(slot, result, name, parameters) [slot] = (void (*)(void))sqlite3_##name,
#define ABSENT(slot, result, name, parameters) [slot] = NULL,
static void (*const linked[])(void) = {UKPB_CALLS(LINKED) UKPB_NEWER_CALLS(ABSENT)};

static int install(sqlite3 *db, char **message, const void *routines) {
  return ukpbMattnInstall(db, message, (void *)(routines != NULL ? routines : linked));
}

int ukpb_mattn_register(void) { return sqlite3_auto_extension((void (*)(void))install); }
