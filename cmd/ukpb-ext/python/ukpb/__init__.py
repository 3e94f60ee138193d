"""Exact knapsack solving as SQLite functions.

    import sqlite3, ukpb

    connection = sqlite3.connect("shop.db")
    ukpb.load(connection)
    rows = connection.execute("SELECT * FROM ukpb_solve('items', 1e15)").fetchall()

The library holds a Go runtime, which does not survive fork(). With
multiprocessing, use the "spawn" start method, or load only in the children.
"""

from __future__ import annotations

import sqlite3
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import apsw

__all__ = ["load", "loadable_path"]

_SUFFIXES = {"darwin": ".dylib", "win32": ".dll"}


def loadable_path() -> str:
    """Return the path of the library, for any host that loads SQLite extensions."""
    return str(Path(__file__).resolve().with_name("ukpb" + _SUFFIXES.get(sys.platform, ".so")))


def load(connection: sqlite3.Connection | apsw.Connection) -> None:
    """Add the ukpb functions to a connection of sqlite3 or APSW.

    Extension loading need not be enabled first, and is left as it was found.
    """
    if hasattr(connection, "load_extension"):
        load_extension, enable = connection.load_extension, connection.enable_load_extension
    elif isinstance(connection, sqlite3.Connection):
        raise sqlite3.NotSupportedError(
            f"ukpb: {sys.executable} was built without SQLite extension loading. Use a Python "
            "that has it, such as Debian's, Homebrew's or conda's, or build yours with "
            "--enable-loadable-sqlite-extensions."
        )
    elif hasattr(connection, "loadextension"):  # an older APSW
        load_extension, enable = connection.loadextension, connection.enableloadextension
    else:
        raise TypeError(f"ukpb.load needs a connection of sqlite3 or APSW, not {type(connection).__name__}")
    try:
        load_extension(loadable_path())
    except Exception as error:
        # Each library has a class of its own for this error, and sqlite3 can ask
        # whether loading is enabled only from Python 3.12 on.
        if not str(error).endswith("not authorized"):
            raise
    else:
        return
    enable(True)
    try:
        load_extension(loadable_path())
    finally:
        enable(False)
