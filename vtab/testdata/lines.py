"""Runs each line of standard input, given the library and a database, and prints its first cell or its error."""

import sqlite3
import sys

connection = sqlite3.connect(sys.argv[2])
connection.enable_load_extension(True)
connection.load_extension(sys.argv[1])
for line in sys.stdin:
    try:
        print(connection.execute(line).fetchone()[0])
    except sqlite3.Error as error:
        print(error)
