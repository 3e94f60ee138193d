// The aggregate that reads a source. A call into Go costs more than a row, so
// it gathers rows and hands them over in batches.
#include <string.h>

#include "_cgo_export.h"

// A row has at most 100 cells.
enum { BATCH_CELLS = 1024, BATCH_BYTES = 8192 };

typedef struct {
  uintptr_t sink;
  int cell_count, byte_count;
  ukpb_cell cells[BATCH_CELLS];
  char bytes[BATCH_BYTES];
} batch;

static inline int to_cell(sqlite3_value *value, ukpb_cell *cell) {
  cell->type = ukpb_sqlite.value_type(value);
  cell->size = 0;
  switch (cell->type) {
  case SQLITE_INTEGER:
    cell->as.integer = ukpb_sqlite.value_int64(value);
    return 1;
  case SQLITE_FLOAT:
    cell->as.real = ukpb_sqlite.value_double(value);
    return 1;
  case SQLITE_TEXT:
    cell->as.bytes = ukpb_sqlite.value_text(value);
    cell->size = ukpb_sqlite.value_bytes(value);
    return cell->as.bytes != NULL;
  case SQLITE_BLOB:
    cell->as.bytes = ukpb_sqlite.value_blob(value);
    cell->size = ukpb_sqlite.value_bytes(value);
    return cell->as.bytes != NULL || cell->size == 0;
  default:
    return 1;
  }
}

// ukpb_to_cell returns 0 if SQLite has run out of memory.
int ukpb_to_cell(sqlite3_value *value, ukpb_cell *cell) { return to_cell(value, cell); }

// keep_bytes copies a cell's bytes, which SQLite lends only for this row, and
// returns 0 if the batch has no room for them.
static int keep_bytes(batch *b, ukpb_cell *cell) {
  if (cell->size > BATCH_BYTES - b->byte_count) {
    return 0;
  }
  cell->as.bytes = memcpy(b->bytes + b->byte_count, cell->as.bytes, (size_t)cell->size);
  b->byte_count += cell->size;
  return 1;
}

static void flush(sqlite3_context *context, batch *b) {
  int accepted = ukpbAccept(b->sink, b->cells, b->cell_count);
  b->cell_count = b->byte_count = 0;
  if (!accepted) {
    ukpb_sqlite.result_error(context, "", 0); // Go has kept the error
  }
}

// find_batch returns the batch of this run, or sets an error. It checks the
// first argument on the first row only.
static batch *find_batch(sqlite3_context *context, int argc, sqlite3_value **argv) {
  batch *b = ukpb_sqlite.aggregate_context(context, sizeof *b);
  if (b == NULL) {
    ukpb_sqlite.result_error_nomem(context);
    return NULL;
  }
  if (b->sink == 0 && argc > 0) {
    b->sink = (uintptr_t)ukpb_sqlite.value_pointer(argv[0], UKPB_SINK);
  }
  if (b->sink == 0) {
    ukpb_sqlite.result_error(context, ukpb_sqlite.user_data(context), -1);
    return NULL;
  }
  return b;
}

static void read_row(sqlite3_context *context, int argc, sqlite3_value **argv) {
  batch *b = find_batch(context, argc, argv);
  if (b == NULL) {
    return;
  }
  int width = argc - 1, kept = 1;
  ukpb_cell *row = b->cells + b->cell_count;
  for (int i = 0; i < width; i++) {
    if (!to_cell(argv[i + 1], &row[i])) {
      ukpb_sqlite.result_error_nomem(context);
      return;
    }
    if (row[i].size > 0 && !keep_bytes(b, &row[i])) {
      kept = 0;
    }
  }
  b->cell_count += width;
  if (!kept || b->cell_count + width > BATCH_CELLS) {
    flush(context, b);
  }
}

// SQLite also calls this to clean up after a failure, which then still stands.
static void read_end(sqlite3_context *context) {
  batch *b = ukpb_sqlite.aggregate_context(context, 0);
  if (b != NULL && b->cell_count > 0) {
    flush(context, b);
  }
}

int ukpb_define_reader(sqlite3 *db, const char *name, const char *misuse) {
  return ukpb_sqlite.create_function(db, name, -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, (void *)misuse, NULL, read_row,
                                     read_end);
}
