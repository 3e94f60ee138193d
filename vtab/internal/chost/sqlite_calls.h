// The calls of SQLite that the shim makes. A test checks each line against
// SQLite's own sqlite3ext.h.
#ifndef UKPB_SQLITE_CALLS_H
#define UKPB_SQLITE_CALLS_H

typedef void (*ukpb_function)(sqlite3_context *, int, sqlite3_value **);
typedef void (*ukpb_final)(sqlite3_context *);

// X(slot in sqlite3_api_routines, result, name, parameters), for the calls that
// every supported SQLite has.
#define UKPB_CALLS(X) \
  X(0, void *, aggregate_context, (sqlite3_context *, int)) \
  X(219, int, bind_pointer, (sqlite3_stmt *, int, void *, const char *, sqlite3_destructor_type)) \
  X(10, int, bind_text, (sqlite3_stmt *, int, const char *, int, sqlite3_destructor_type)) \
  X(22, int, column_count, (sqlite3_stmt *)) \
  X(30, const char *, column_name, (sqlite3_stmt *, int)) \
  X(45, int, create_function, (sqlite3 *, const char *, int, int, void *, ukpb_function, ukpb_function, ukpb_final)) \
  X(47, int, create_module, (sqlite3 *, const char *, const sqlite3_module *, void *)) \
  X(50, int, declare_vtab, (sqlite3 *, const char *)) \
  X(53, const char *, errmsg, (sqlite3 *)) \
  X(166, int, extended_errcode, (sqlite3 *)) \
  X(57, int, finalize, (sqlite3_stmt *)) \
  X(58, void, free, (void *)) \
  X(67, int, libversion_number, (void)) \
  X(68, void *, malloc, (int)) \
  X(69, char *, mprintf, (const char *, ...)) \
  X(152, sqlite3_stmt *, next_stmt, (sqlite3 *, sqlite3_stmt *)) \
  X(116, int, prepare_v2, (sqlite3 *, const char *, int, sqlite3_stmt **, const char **)) \
  X(201, void, result_blob64, (sqlite3_context *, const void *, sqlite3_uint64, sqlite3_destructor_type)) \
  X(79, void, result_double, (sqlite3_context *, double)) \
  X(80, void, result_error, (sqlite3_context *, const char *, int)) \
  X(137, void, result_error_nomem, (sqlite3_context *)) \
  X(83, void, result_int64, (sqlite3_context *, sqlite3_int64)) \
  X(202, void, result_text64, (sqlite3_context *, const char *, sqlite3_uint64, sqlite3_destructor_type, unsigned char)) \
  X(153, const char *, sql, (sqlite3_stmt *)) \
  X(94, int, step, (sqlite3_stmt *)) \
  X(184, int, stmt_busy, (sqlite3_stmt *)) \
  X(95, int, table_column_metadata, (sqlite3 *, const char *, const char *, const char *, const char **, const char **, int *, int *, int *)) \
  X(101, void *, user_data, (sqlite3_context *)) \
  X(102, const void *, value_blob, (sqlite3_value *)) \
  X(103, int, value_bytes, (sqlite3_value *)) \
  X(105, double, value_double, (sqlite3_value *)) \
  X(107, sqlite3_int64, value_int64, (sqlite3_value *)) \
  X(221, void *, value_pointer, (sqlite3_value *, const char *)) \
  X(109, const unsigned char *, value_text, (sqlite3_value *)) \
  X(113, int, value_type, (sqlite3_value *))

// The same for the one call that an older SQLite lacks.
#define UKPB_NEWER_CALLS(X) X(266, int, is_interrupted, (sqlite3 *))
#define UKPB_NEWER_VERSION 3041000

#endif
