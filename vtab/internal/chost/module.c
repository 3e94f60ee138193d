// The virtual-table module. It returns cells by itself, and leaves every
// decision to Go.
#include <string.h>

#include "_cgo_export.h"

void ukpb_set_error(sqlite3_vtab *table, const char *text) {
  ukpb_sqlite.free(table->zErrMsg);
  table->zErrMsg = ukpb_sqlite.mprintf("%s", text);
}

// refused sets the table's error if Go must not be entered.
static int refused(sqlite3_vtab *table) {
  const char *reason = ukpb_refusal();
  if (reason != NULL) {
    ukpb_set_error(table, reason);
  }
  return reason != NULL;
}

static void *allocate(int size) {
  void *memory = ukpb_sqlite.malloc(size);
  return memory == NULL ? NULL : memset(memory, 0, (size_t)size);
}

static int connect_table(sqlite3 *db, void *data, int argc, const char *const *argv, sqlite3_vtab **result,
                         char **message) {
  const ukpb_definition *definition = data;
  int code = ukpb_sqlite.declare_vtab(db, definition->schema);
  if (code != SQLITE_OK) {
    return code;
  }
  ukpb_table *table = allocate(sizeof *table);
  if (table == NULL) {
    return SQLITE_NOMEM;
  }
  table->db = db;
  table->definition = definition;
  *result = &table->base;
  return SQLITE_OK;
}

static int disconnect_table(sqlite3_vtab *table) {
  ukpb_sqlite.free(table->zErrMsg);
  ukpb_sqlite.free(table);
  return SQLITE_OK;
}

static int best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
  return refused(table) ? SQLITE_ERROR : ukpbBestIndex((ukpb_table *)table, info);
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **result) {
  ukpb_cursor *cursor = allocate(sizeof *cursor + ((ukpb_table *)table)->definition->columns * sizeof(ukpb_cell));
  if (cursor == NULL) {
    return SQLITE_NOMEM;
  }
  ukpb_tend_signals();
  cursor->cells = (ukpb_cell *)(cursor + 1);
  *result = &cursor->base;
  return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
  ukpb_cursor *cursor = (ukpb_cursor *)base;
  if (cursor->handle != 0 && ukpb_refusal() == NULL) {
    ukpbClose(cursor);
  }
  ukpb_sqlite.free(cursor);
  return SQLITE_OK;
}

static int filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc, sqlite3_value **argv) {
  ukpb_cursor *cursor = (ukpb_cursor *)base;
  if (refused(base->pVtab)) {
    return SQLITE_ERROR;
  }
  // Until there is a row, its cells carry the arguments.
  for (int i = 0; i < argc; i++) {
    if (!ukpb_to_cell(argv[i], &cursor->cells[i])) {
      return SQLITE_NOMEM;
    }
  }
  return ukpbFilter(cursor, plan, argc);
}

static int next(sqlite3_vtab_cursor *base) { return refused(base->pVtab) ? SQLITE_ERROR : ukpbNext((ukpb_cursor *)base); }

static int at_end(sqlite3_vtab_cursor *base) { return ((ukpb_cursor *)base)->eof; }

// set_result leaves a NULL alone, since that is how a result starts.
static void set_result(sqlite3_context *context, const ukpb_cell *cell) {
  sqlite3_uint64 size = (sqlite3_uint64)cell->size;
  switch (cell->type) {
  case SQLITE_INTEGER:
    ukpb_sqlite.result_int64(context, cell->as.integer);
    break;
  case SQLITE_FLOAT:
    ukpb_sqlite.result_double(context, cell->as.real);
    break;
  case SQLITE_TEXT: // a null pointer would mean NULL, and not ''
    ukpb_sqlite.result_text64(context, size > 0 ? cell->as.bytes : "", size, SQLITE_TRANSIENT, SQLITE_UTF8);
    break;
  case SQLITE_BLOB:
    ukpb_sqlite.result_blob64(context, size > 0 ? cell->as.bytes : "", size, SQLITE_TRANSIENT);
    break;
  }
}

static int column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index) {
  ukpb_cursor *cursor = (ukpb_cursor *)base;
  int code = SQLITE_OK;
  if (!(cursor->fetched >> index & 1)) {
    code = refused(base->pVtab) ? SQLITE_ERROR : ukpbFetch(cursor, index);
  }
  if (code == SQLITE_OK) {
    set_result(context, &cursor->cells[index]);
  }
  return code;
}

static int rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *result) {
  return refused(base->pVtab) ? SQLITE_ERROR : ukpbRowid((ukpb_cursor *)base, result);
}

// Without xCreate, a table exists under the module's name and no other.
static const sqlite3_module module = {
    .xConnect = connect_table,
    .xBestIndex = best_index,
    .xDisconnect = disconnect_table,
    .xOpen = open_cursor,
    .xClose = close_cursor,
    .xFilter = filter,
    .xNext = next,
    .xEof = at_end,
    .xColumn = column,
    .xRowid = rowid,
};

int ukpb_define_table(sqlite3 *db, const ukpb_definition *definition) {
  return ukpb_sqlite.create_module(db, definition->name, &module, (void *)definition);
}

static void version(sqlite3_context *context, int argc, sqlite3_value **argv) {
  const char *text = ukpb_sqlite.user_data(context);
  ukpb_sqlite.result_text64(context, text, strlen(text), NULL, SQLITE_UTF8);
}

int ukpb_define_version(sqlite3 *db, const char *name, const char *text) {
  return ukpb_sqlite.create_function(db, name, 0, SQLITE_UTF8 | SQLITE_INNOCUOUS, (void *)text, version, NULL, NULL);
}
