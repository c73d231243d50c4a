"""Work that is open but not saved, in one private file for each user and browser.

Any dataclass can be kept whose fields msgspec can convert. A day, a plan or an uploaded file is
packed once, however often it is held, and not again while it stays the same object.
"""

import contextlib
import hashlib
import os
import time
import zlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple, TypeVar

import msgspec
from msgspec import msgpack

from sdvrp_core._domain import packing
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._files import user_folder, write_whole
from sdvrp_core._history.errors import StoreError

FOLDER = "open-work"
KEPT_DAYS = 14
# A new field with a default needs no new number; a renamed or reinterpreted one does.
FORMAT = (1, packing.FORMAT)
_SHARED = (bytes, Day, Plan)  # a reference's code is its place here
T = TypeVar("T")


class _Part(NamedTuple):
    value: object  # held, so that its id is not used again
    reference: msgpack.Ext
    packed: dict[bytes, bytes]  # itself and what it refers to, by digest


class WorkFile:
    def __init__(self, user: str, browser: str) -> None:
        # The browser's token opens the work, so the file's name must not give it away.
        name = hashlib.sha256(msgpack.encode([user, browser])).hexdigest()
        self.path = user_folder() / FOLDER / f"{name}.work"
        self._parts: dict[int, _Part] = {}
        self._written: bytes | None = None

    def write(self, work: object) -> None:
        """The file holds either all of this or all of what it held before."""
        try:
            packer = _Packer(self._parts)
            packed: dict[bytes, bytes] = {}
            root = _packed(packer.plain(work, packed))
            self._parts = packer.used
            if root != self._written or not self.path.exists():
                self._replace(msgpack.encode({"format": FORMAT, "root": root, "parts": packed}))
                self._written = root
        except (OSError, TypeError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise StoreError(
                f"The open day cannot be kept in {self.path.parent} ({reason}), so a restart "
                "would lose it. Check the folder's permissions and the free disk space, and "
                "download what you need."
            ) from error

    def read(self, kind: type[T]) -> T | None:
        """None if there is no file. Raises ValueError if it is damaged or of another format."""
        if not os.path.isfile(self.path):  # noqa: PTH113 (Path.is_file raises where access is denied)
            return None
        try:
            document = msgpack.decode(self.path.read_bytes())
            if tuple(document["format"]) != FORMAT:
                raise ValueError(f"its format is {document['format']}")
            work = _Unpacker(document["parts"]).value(document["root"], kind)
        except (OSError, zlib.error, msgspec.DecodeError, LookupError, TypeError) as error:
            raise ValueError(str(error)) from error
        self.touch()
        return work

    def touch(self) -> None:
        """Its age counts from now."""
        with contextlib.suppress(OSError):
            os.utime(self.path)

    def delete(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink()

    def move_away(self) -> None:
        """Out of the way of new work, but not destroyed: another version may read it."""
        with contextlib.suppress(OSError):
            self.path.replace(self.path.with_suffix(".unread"))

    def _replace(self, data: bytes) -> None:
        folder = self.path.parent
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        write_whole(self.path, data)


def delete_old_work() -> None:
    oldest = time.time() - KEPT_DAYS * 24 * 3600
    with contextlib.suppress(OSError):
        for path in (user_folder() / FOLDER).iterdir():
            with contextlib.suppress(OSError):
                if path.suffix in (".work", ".unread", ".part") and path.stat().st_mtime < oldest:
                    path.unlink()


class _Packer:
    def __init__(self, known: Mapping[int, _Part]) -> None:
        self._known = known
        self.used: dict[int, _Part] = {}

    def plain(self, value: Any, packed: dict[bytes, bytes]) -> Any:
        """The value with references in place of what is shared, which is added to `packed`."""
        if isinstance(value, _SHARED):
            part = self._part(value)
            packed.update(part.packed)
            return part.reference
        if is_dataclass(value):
            return {f.name: self.plain(getattr(value, f.name), packed) for f in fields(value)}
        if isinstance(value, Mapping):
            return {key: self.plain(item, packed) for key, item in value.items()}
        if isinstance(value, tuple | list):
            return [self.plain(item, packed) for item in value]
        return value

    def _part(self, value: bytes | Day | Plan) -> _Part:
        part = self.used.get(id(value)) or self._known.get(id(value))
        if part is None:
            packed: dict[bytes, bytes] = {}
            content: object = value
            if isinstance(value, Plan):
                content = value.__getstate__() | {"day": self.plain(value.day, packed)}
            data = _packed(content)
            digest = hashlib.sha256(data).digest()
            reference = msgpack.Ext(_SHARED.index(type(value)), digest)
            part = _Part(value, reference, packed | {digest: data})
        elif isinstance(value, Plan):
            self._part(value.day)  # the next plan of that day will need it
        self.used[id(value)] = part
        return part


class _Unpacker:
    def __init__(self, packed: Mapping[bytes, bytes]) -> None:
        self._packed = packed
        self._values: dict[bytes, object] = {}

    def value(self, data: bytes, kind: type[T]) -> T:
        plain = msgpack.decode(zlib.decompress(data), ext_hook=self._shared)
        return msgspec.convert(plain, kind, strict=False)

    def _shared(self, code: int, reference: memoryview) -> object:
        digest = bytes(reference)
        if digest not in self._values:
            self._values[digest] = self.value(self._packed[digest], _SHARED[code])
        return self._values[digest]


def _packed(value: object) -> bytes:
    """zlib's checksum is what shows up a damaged file."""
    return zlib.compress(msgpack.encode(value, enc_hook=packing.plain_number), 1)
