// Package vtab is the home of ukpb's SQL functions, with one package for each
// host of SQLite:
//
//   - [github.com/ukpb/ukpb/vtab/modernc] for modernc.org/sqlite, without cgo
//   - [github.com/ukpb/ukpb/vtab/modernclib] for the other drivers on its library,
//     glebarez and zombiezen
//   - [github.com/ukpb/ukpb/vtab/ncruces] for github.com/ncruces/go-sqlite3, without cgo
//   - [github.com/ukpb/ukpb/vtab/mattn] for github.com/mattn/go-sqlite3
//   - [github.com/ukpb/ukpb/vtab/loadable] for the library that the sqlite3
//     shell and other languages load
//
// They share one implementation, and the tests here run the same SQL on
// each host. This package itself exports only [Cause].
package vtab
