"""Exact knapsack solving as SQLite functions.

    import sqlite3, ukpb

    connection = sqlite3.connect("shop.db")
    ukpb.load(connection)
    rows = connection.execute("SELECT * FROM ukpb_solve('items', 1e15)").fetchall()

The library holds a Go runtime, which does not survive fork(). With
multiprocessing, use the "spawn" start method, or load only in the children.
"""

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]

_SUFFIXES = {"darwin": ".dylib", "win32": ".dll"}


def loadable_path() -> str:
    """Return the path of the library, for any host that loads SQLite extensions."""
    return str(Path(__file__).resolve().with_name("ukpb" + _SUFFIXES.get(sys.platform, ".so")))


def load(connection: sqlite3.Connection) -> None:
    """Add the ukpb functions to a connection.

    Extension loading need not be enabled first, and is left as it was found.
    """
    if isinstance(connection, sqlite3.Connection) and not hasattr(connection, "load_extension"):
        raise sqlite3.NotSupportedError(
            f"ukpb: {sys.executable} was built without SQLite extension loading. Use a Python "
            "that has it, such as Debian's, Homebrew's or conda's, or build yours with "
            "--enable-loadable-sqlite-extensions."
        )
    try:
        connection.load_extension(loadable_path())
    except sqlite3.OperationalError as error:
        # Only Python 3.12 and later can ask whether loading is enabled.
        if str(error) != "not authorized":
            raise
    else:
        return
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
