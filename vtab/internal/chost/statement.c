// Runs our own statements on the caller's connection.
#include <string.h>

#include "shim.h"

// after returns the string that follows another's NUL.
static const char *after(const char *text) { return text + strlen(text) + 1; }

// ukpb_run takes a statement to its first row, with ?1 bound to the sink
// unless that is 0, and then the texts that follow the SQL. The caller finalizes it.
ukpb_outcome ukpb_run(sqlite3 *db, const char *sql, uintptr_t sink, int texts) {
  sqlite3_stmt *statement = NULL;
  int code = ukpb_sqlite.prepare_v2(db, sql, -1, &statement, NULL);
  if (code == SQLITE_OK && sink != 0) {
    code = ukpb_sqlite.bind_pointer(statement, 1, (void *)sink, UKPB_SINK, NULL);
  }
  for (int i = 0; i < texts && code == SQLITE_OK; i++) {
    sql = after(sql);
    code = ukpb_sqlite.bind_text(statement, 2 + i, sql, -1, NULL);
  }
  if (code == SQLITE_OK) {
    code = ukpb_sqlite.step(statement);
  }
  if (code == SQLITE_ROW || code == SQLITE_DONE) {
    return (ukpb_outcome){statement, SQLITE_OK, NULL, ukpb_sqlite.column_count(statement)};
  }
  return (ukpb_outcome){statement, ukpb_sqlite.extended_errcode(db), ukpb_sqlite.errmsg(db), 0};
}

// The table's name and then the column's follow the schema. SQLite clears every
// result if there is no such column.
ukpb_column ukpb_declared(sqlite3 *db, const char *schema) {
  ukpb_column c = {0};
  ukpb_sqlite.table_column_metadata(db, *schema ? schema : NULL, after(schema), after(after(schema)), &c.type_name,
                                    &c.collation, NULL, &c.in_key, NULL);
  return c;
}

int ukpb_interrupted(sqlite3 *db) {
  ukpb_tend_signals();
  if (ukpb_sqlite.is_interrupted != NULL) {
    return ukpb_sqlite.is_interrupted(db);
  }
  // While the caller's statement runs, an interrupt fails every new one too.
  ukpb_outcome probe = ukpb_run(db, "SELECT 1", 0, 0);
  ukpb_finalize(probe.statement);
  return probe.code == SQLITE_INTERRUPT;
}

// ukpb_next_running returns the next statement that is under way, or null.
sqlite3_stmt *ukpb_next_running(sqlite3 *db, sqlite3_stmt *statement) {
  do {
    statement = ukpb_sqlite.next_stmt(db, statement);
  } while (statement != NULL && !ukpb_sqlite.stmt_busy(statement));
  return statement;
}

// Go cannot call a C function through a pointer.

const char *ukpb_column_name(sqlite3_stmt *statement, int column) { return ukpb_sqlite.column_name(statement, column); }

const char *ukpb_sql(sqlite3_stmt *statement) { return ukpb_sqlite.sql(statement); }

void ukpb_finalize(sqlite3_stmt *statement) { ukpb_sqlite.finalize(statement); }
