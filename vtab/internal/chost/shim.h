// What the C and Go halves of the shim share.
#ifndef UKPB_SHIM_H
#define UKPB_SHIM_H

#include <stdint.h>

#include "sqlite_types.h"

#include "sqlite_calls.h"

// ukpb_sqlite is the SQLite in use. is_interrupted may be null.
#define UKPB_MEMBER(slot, result, name, parameters) result(*name) parameters;
typedef struct {
  UKPB_CALLS(UKPB_MEMBER)
  UKPB_NEWER_CALLS(UKPB_MEMBER)
} ukpb_calls;
extern ukpb_calls ukpb_sqlite;

// One SQL value. Its bytes are borrowed.
typedef struct {
  int type;
  int size;
  union {
    sqlite3_int64 integer;
    double real;
    const void *bytes;
  } as;
} ukpb_cell;

// What one table function's module knows. It lasts as long as the process.
typedef struct {
  int function; // its index in Go's list
  int columns;  // with the hidden ones
  const char *name;
  const char *schema;
} ukpb_definition;

typedef struct {
  sqlite3_vtab base;
  sqlite3 *db;
  const ukpb_definition *definition;
} ukpb_table;

// Go fills a row's cells as it moves there, so that a row costs one call.
typedef struct {
  sqlite3_vtab_cursor base;
  uintptr_t handle;
  int eof;
  unsigned fetched; // a bit for each of the cells that is up to date
  ukpb_cell *cells; // one for each column, in the same allocation
} ukpb_cursor;

// How a statement of ours went. The message lasts until it is finalized.
typedef struct {
  sqlite3_stmt *statement;
  int code; // extended
  const char *message;
  int columns;
} ukpb_outcome;

typedef struct {
  const char *type_name, *collation;
  int in_key;
} ukpb_column;

// calls.c
void ukpb_use_routines(const void *routines);
int ukpb_version_of(const void *routines);
void ukpb_set_message(const void *routines, char **message, const char *text);

// module.c
int ukpb_define_version(sqlite3 *db, const char *name, const char *version);
int ukpb_define_table(sqlite3 *db, const ukpb_definition *definition);
void ukpb_set_error(sqlite3_vtab *table, const char *text);

// process.c
const char *ukpb_refusal(void); // why Go must not be entered, or null
void ukpb_mind_signals(void);   // for a host that is not a Go program
void ukpb_tend_signals(void);

// read.c
int ukpb_define_reader(sqlite3 *db, const char *name, const char *misuse);
int ukpb_to_cell(sqlite3_value *value, ukpb_cell *cell);

// statement.c
ukpb_outcome ukpb_run(sqlite3 *db, const char *sql, uintptr_t sink, int texts);
ukpb_column ukpb_declared(sqlite3 *db, const char *schema);
const char *ukpb_column_name(sqlite3_stmt *statement, int column);
sqlite3_stmt *ukpb_next_running(sqlite3 *db, sqlite3_stmt *statement);
const char *ukpb_sql(sqlite3_stmt *statement);
void ukpb_finalize(sqlite3_stmt *statement);
int ukpb_interrupted(sqlite3 *db);

// The tag of the pointer that ukpb_run binds and the reader checks.
#define UKPB_SINK "ukpb"

#endif
