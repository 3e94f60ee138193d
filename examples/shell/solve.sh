#!/bin/sh
# Answers the main query in the stock sqlite3 shell. Run make first, or give
# the path of the library as the argument.
set -eu

root=$(dirname "$0")/../..
library=${1:-$root/dist/ukpb}

sqlite3 -bail -header -column :memory: <<SQL
.load "$library"
.read "$root/schema.sql"
SELECT name, count, total_profit FROM ukpb_solve('items', 1e15);
SQL
