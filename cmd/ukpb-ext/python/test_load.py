"""Tests of the installed wheel. Run with `python -I`, which hides the sources beside this file."""

import importlib.metadata
import sqlite3
import unittest

import apsw
import ukpb


class WithoutExtensions(sqlite3.Connection):
    """A connection as a Python built without extension loading has it."""

    def __getattribute__(self, name: str) -> object:
        if name.endswith("load_extension"):
            raise AttributeError(name)
        return super().__getattribute__(name)


class LoadTest(unittest.TestCase):
    def test_library_and_wheel_have_one_version(self) -> None:
        connection = sqlite3.connect(":memory:")
        ukpb.load(connection)
        (version,) = connection.execute("SELECT ukpb_version()").fetchone()
        self.assertEqual(version, importlib.metadata.version("ukpb"))

    def test_loading_stays_disabled(self) -> None:
        connection = sqlite3.connect(":memory:")
        ukpb.load(connection)
        with self.assertRaisesRegex(sqlite3.OperationalError, "not authorized"):
            connection.execute("SELECT load_extension(?)", [ukpb.loadable_path()])

    def test_loading_stays_enabled(self) -> None:
        connection = sqlite3.connect(":memory:")
        connection.enable_load_extension(True)
        ukpb.load(connection)
        with self.assertRaisesRegex(sqlite3.OperationalError, "no-such-library"):
            connection.load_extension("no-such-library")

    def test_python_without_extensions_is_told_why(self) -> None:
        with self.assertRaisesRegex(sqlite3.NotSupportedError, "built without SQLite extension loading"):
            ukpb.load(sqlite3.connect(":memory:", factory=WithoutExtensions))

    def test_apsw_loads_and_stays_disabled(self) -> None:
        connection = apsw.Connection(":memory:")
        ukpb.load(connection)
        self.assertEqual(list(connection.execute("SELECT ukpb_version()")), [(importlib.metadata.version("ukpb"),)])
        with self.assertRaisesRegex(apsw.SQLError, "not authorized"):
            connection.execute("SELECT load_extension(?)", [ukpb.loadable_path()])

    def test_what_is_no_connection_is_named(self) -> None:
        with self.assertRaisesRegex(TypeError, "not Cursor"):
            ukpb.load(sqlite3.connect(":memory:").cursor())


if __name__ == "__main__":
    unittest.main()
