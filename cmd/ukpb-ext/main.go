//go:build cgo

// Command ukpb-ext is ukpb as a library that SQLite can load. Build it with
//
//	go build -buildmode=c-shared -o dist/ukpb.so ./cmd/ukpb-ext
//
// and then run ".load dist/ukpb" in the sqlite3 shell.
package main

import _ "github.com/ukpb/ukpb/vtab/loadable"

func main() {}
