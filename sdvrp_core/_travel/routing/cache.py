"""A router's earlier answers, on disk. Where that fails, it is simply asked again."""

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from typing import Any, TypeVar

from sdvrp_core._files import user_folder

FILE_NAME = "roads-cache-1.sqlite3"  # the number is the format's version
KEEP_SECONDS = 30 * 24 * 3600

Question = TypeVar("Question")


def recall(router: str, topic: str, questions: Iterable[Question]) -> dict[Question, Any]:
    found = {}
    with suppress(OSError, sqlite3.Error, ValueError), _database() as database:
        for question in questions:
            row = database.execute(
                "SELECT answer FROM answers WHERE key = ? AND at > ?",
                (_key(router, topic, question), time.time() - KEEP_SECONDS),
            ).fetchone()
            if row:
                found[question] = json.loads(row[0])
    return found


def remember(router: str, topic: str, answers: Mapping[Question, Any]) -> None:
    now = time.time()
    rows = [(_key(router, topic, asked), json.dumps(told), now) for asked, told in answers.items()]
    with suppress(OSError, sqlite3.Error), _database() as database, database:
        database.execute("DELETE FROM answers WHERE at <= ?", (now - KEEP_SECONDS,))
        database.executemany("INSERT OR REPLACE INTO answers VALUES (?, ?, ?)", rows)


def _key(router: str, topic: str, question: object) -> bytes:
    return hashlib.sha256(json.dumps([router, topic, question]).encode()).digest()[:16]


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    folder = user_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(folder / FILE_NAME, timeout=2)) as database:
        database.executescript(
            """PRAGMA synchronous = OFF;
            CREATE TABLE IF NOT EXISTS answers (key BLOB PRIMARY KEY, answer TEXT, at REAL);
            CREATE INDEX IF NOT EXISTS by_age ON answers (at);"""
        )
        yield database
