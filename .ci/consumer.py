"""A user's program: run a file of SQL, then print the rows of a query."""

import sqlite3
import sys
from pathlib import Path

import ukpb

connection = sqlite3.connect(":memory:")
ukpb.load(connection)
connection.executescript(Path(sys.argv[1]).read_text())
print(*connection.execute(sys.argv[2]), sep="\n")
