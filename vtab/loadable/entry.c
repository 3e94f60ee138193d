// The entry point is in C, because a forked child must not enter Go.
#include "../internal/chost/shim.h"
#include "_cgo_export.h"

#ifdef _WIN32
__declspec(dllexport)
#endif
int sqlite3_ukpb_init(sqlite3 *db, char **message, const void *routines) {
  if (ukpb_refusal() != NULL) {
    ukpb_set_message(routines, message, ukpb_refusal());
    return SQLITE_ERROR;
  }
  ukpb_mind_signals();
  return ukpbLoad(db, message, (void *)routines);
}
