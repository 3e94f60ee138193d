"""What only a host other than Go can do to the library. python_test.go runs this.

The arguments are the library, a database with the tables items and hard, the
capacity at which hard does not end, and then those of unittest.
"""

import ctypes
import os
import signal
import sqlite3
import sys
import time
import unittest

LIBRARY, DATABASE, HARD_CAPACITY = sys.argv[1:4]
EASY = "SELECT objective FROM ukpb_summary('items', 10)"


def connect() -> sqlite3.Connection:
    connection = sqlite3.connect(DATABASE)
    connection.enable_load_extension(True)
    connection.load_extension(LIBRARY)
    return connection


class HostTest(unittest.TestCase):
    def setUp(self) -> None:
        self.db = connect()
        self.addCleanup(self.db.close)

    def solve_hard(self, options: str) -> str:
        status: str = self.db.execute("SELECT status FROM ukpb_summary('hard', ?, ?)", [HARD_CAPACITY, options]).fetchone()[0]
        return status

    def assert_usable(self) -> None:
        self.assertEqual(self.db.execute(EASY).fetchall(), [(14,)])


class Progress(HostTest):
    def test_handler_stops_a_solve(self) -> None:
        for instructions in 1, 1000, 10_000:
            with self.subTest(instructions):
                deadline = time.monotonic() + 0.1
                self.db.set_progress_handler(lambda: time.monotonic() > deadline, instructions)
                with self.assertRaisesRegex(sqlite3.OperationalError, "interrupted"):
                    self.solve_hard('{"time_limit":30}')
                self.db.set_progress_handler(None, 0)
                self.assert_usable()

    def test_stopping_leaves_the_transaction_open(self) -> None:
        self.db.execute("INSERT INTO items VALUES (4, 'tin', 20, 1)")
        self.test_handler_stops_a_solve()
        self.assertEqual(self.db.execute("SELECT count(*) FROM items").fetchall(), [(4,)])

    def test_stopping_a_write_rolls_the_transaction_back(self) -> None:
        self.db.execute("INSERT INTO items VALUES (4, 'tin', 20, 1)")
        deadline = time.monotonic() + 0.1
        self.db.set_progress_handler(lambda: time.monotonic() > deadline, 1000)
        with self.assertRaisesRegex(sqlite3.OperationalError, "interrupted"):
            self.db.execute("INSERT INTO items (name) SELECT status FROM ukpb_summary('hard', ?)", [HARD_CAPACITY])
        self.db.set_progress_handler(None, 0)
        self.assertEqual(self.db.execute("SELECT count(*) FROM items").fetchall(), [(3,)])

    def test_patient_handler_is_called_and_lets_the_solve_run(self) -> None:
        calls = []
        self.db.set_progress_handler(lambda: calls.append(1), 10_000)
        self.assertEqual(self.solve_hard('{"time_limit":1}'), "limit")
        self.assertTrue(calls)


class Authorizer(HostTest):
    def ids(self, schema: str, verdict: int, options: str = "") -> object:
        db = connect()
        self.addCleanup(db.close)
        db.executescript(schema)
        db.set_authorizer(lambda action, *_: verdict if action == sqlite3.SQLITE_PRAGMA else sqlite3.SQLITE_OK)
        return db.execute("SELECT id, weight FROM ukpb_explain('t', 10, ?)", [options]).fetchall()

    def test_view(self) -> None:
        view = "CREATE TEMP VIEW t AS SELECT weight, profit FROM items"
        self.assertEqual(self.ids(view, sqlite3.SQLITE_DENY), [("row 1", 6), ("row 2", 5), ("row 3", 4)])

    def test_without_rowid(self) -> None:
        table = """CREATE TEMP TABLE t(code %s, weight, profit, notes, PRIMARY KEY (weight DESC)) WITHOUT ROWID;
            CREATE INDEX i ON t(code, profit); INSERT INTO t VALUES ('a', 5, 1, ''), ('b', 6, 1, '')"""
        for verdict in sqlite3.SQLITE_DENY, sqlite3.SQLITE_IGNORE:
            with self.subTest(verdict):
                self.assertEqual(self.ids(table % "", verdict), [(6, 6), (5, 5)])
                self.assertCountEqual(self.ids(table % "UNIQUE", verdict, '{"id":"code"}'), [("a", 5), ("b", 6)])


class Collation(HostTest):
    def test_where_needs_none(self) -> None:
        db = connect()
        self.addCleanup(db.close)
        db.create_collation("backwards", lambda a, b: (a < b) - (a > b))
        db.executescript("""CREATE TEMP TABLE t(a TEXT COLLATE backwards, b COLLATE backwards, weight, profit);
            INSERT INTO t VALUES ('7', '7', 1, 1), ('007', '007', 1, 1), ('x', 'x', 1, 1)""")
        for state in "known", "gone":
            if state == "gone":
                db.create_collation("backwards", None)
            for column in "ab":
                for value, want in ("7", [(1,), (2,)]), ('"x"', [(3,)]):
                    with self.subTest(state=state, column=column, value=value):
                        options = f'{{"where":{{"{column}":{value}}}}}'
                        self.assertEqual(db.execute("SELECT id FROM ukpb_explain('t', 1, ?)", [options]).fetchall(), want)


@unittest.skipUnless(hasattr(os, "fork"), "there is no fork")
class Fork(HostTest):
    def test_child_is_refused_and_parent_lives_on(self) -> None:
        self.assert_usable()  # which leaves the statement prepared
        rows = self.db.execute("SELECT id FROM ukpb_explain('items', 10)")
        attempts = {
            "a new statement": lambda: self.solve_hard(""),
            "a prepared statement": self.assert_usable,
            "a statement under way": rows.fetchall,
            "loading": connect,
        }
        for name, attempt in attempts.items():
            with self.subTest(name):
                child = os.fork()
                if child == 0:
                    signal.alarm(20)
                    try:
                        attempt()
                    except sqlite3.OperationalError as error:
                        rows.close()
                        os._exit(0 if "forked" in str(error) else 1)
                    finally:
                        os._exit(2)
                self.assertEqual(os.waitpid(child, 0)[1], 0)
        self.assertEqual(rows.fetchall(), [(1,), (2,), (3,)])


@unittest.skipUnless(sys.platform == "linux", "the handler is set through Linux's C library")
class Signals(HostTest):
    def test_handler_set_after_loading(self) -> None:
        libc = ctypes.CDLL(None)
        for number in signal.SIGALRM, signal.SIGRTMIN + 9:
            # signal() sets no SA_ONSTACK, and getpid is a handler that does no harm.
            libc.signal(number, libc.getpid)
            time.sleep(0.002)
            self.assert_usable()
            # struct sigaction begins with the handler, a mask of 128 bytes and the flags.
            action = (ctypes.c_int * 64)()
            libc.sigaction(number, None, action)
            flags = action[(ctypes.sizeof(ctypes.c_void_p) + 128) // 4]
            self.assertTrue(flags & 0x08000000, f"SA_ONSTACK is missing for signal {number}")

        signal.setitimer(signal.ITIMER_REAL, 0.0002, 0.0002)
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        self.assertEqual(self.solve_hard('{"time_limit":0.3}'), "limit")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[4:])
