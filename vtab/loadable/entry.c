// The entry point is in C, because a forked child must not enter Go.
#include "../internal/chost/shim.h"
#include "_cgo_export.h"

#ifdef _WIN32
#include <windows.h>
#define EXPORT __declspec(dllexport)

// SQLite unloads a library whose entry point fails, or whose last connection
// closes, while the runtime's threads would still be running in it.
__attribute__((constructor)) static void pin(void) {
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (LPCWSTR)pin, &self);
}
#else
#define EXPORT
#endif

static int load(sqlite3 *db, char **message, const void *routines) {
  if (ukpb_refusal() != NULL) {
    ukpb_set_message(routines, message, ukpb_refusal());
    return SQLITE_ERROR;
  }
  ukpb_mind_signals();
  return ukpbLoad(db, message, (void *)routines);
}

EXPORT int sqlite3_ukpb_init(sqlite3 *db, char **message, const void *routines) { return load(db, message, routines); }

// SQLite tries this name first, whatever the file is called.
EXPORT int sqlite3_extension_init(sqlite3 *db, char **message, const void *routines) { return load(db, message, routines); }
