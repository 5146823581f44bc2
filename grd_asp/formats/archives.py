"""Archives, read in memory: of one problem, of many, or of further archives."""

import bz2
import gzip
import io
import lzma
import posixpath
import tarfile
import zipfile
import zlib
from collections.abc import Collection, Iterator
from typing import IO, TypeAlias, cast

from grd_asp.formats.bundles import REAL, SOLUTION, WANTED, Bundle, is_archive, solution_names
from grd_asp.formats.text import read_bounded, read_bytes, reason
from grd_asp.model import ceilings
from grd_asp.model.errors import InputError, suggestion, with_flags

_Members: TypeAlias = Iterator[tuple[str, int, IO[bytes] | None]]


def read_archive(path: str, member: str | None = None) -> Bundle:
    """The one problem of an archive, or the one whose path is `member`."""
    unpacker = _Unpacker(path, member)
    own, inner = unpacker.open(path, read_bytes(path))
    if member is None and len(own) == 1 and (len(own[0].files) > 1 or not inner):
        return own[0]._replace(name=path)
    if member is None and len(inner) > 1:
        raise _several(path, path, inner, "archives")
    found = {bundle.name: bundle for bundle in unpacker.problems(path, own, inner, 1)}
    if member:
        if member in found:
            return found[member]
        found = {name: bundle for name, bundle in found.items() if name.startswith(f"{member}/")}
        if not found:
            near = suggestion(member, [*inner, *(bundle.name for bundle in own)])
            raise InputError(f"{member}: no such problem in the archive{near}")
    if len(found) > 1:
        raise _several(member or path, path, found, "problems")
    return next(iter(found.values()))


def _several(name: str, archive: str, paths: Collection[str], kind: str) -> InputError:
    return InputError(
        f"{name}: it holds {len(paths):,} {kind}; run `batch` on {archive}, or name one, as in "
        f"{min(paths)}"
    )


def problems_in(path: str) -> list[Bundle]:
    """Each problem, named by its path in the archive. A single one has the archive's name."""
    unpacker = _Unpacker(path)
    return unpacker.problems(path, *unpacker.open(path, read_bytes(path)), 1)


def _is_spare_domain(bundle: Bundle, others: list[Bundle]) -> bool:
    """Whether it is only a domain that lies above the folders of problems."""
    return len(bundle.files) == 1 and any(b.name.startswith(f"{bundle.name}/") for b in others)


class _Unpacker:
    """The limits are on an archive together with all the archives in it."""

    def __init__(self, path: str, member: str | None = None) -> None:
        self._path = path
        self._member = member or path  # archives that lie elsewhere stay packed
        self._bytes = self._files = 0
        self._truths: dict[str, tuple[str, bytes]] = {}

    def problems(
        self, path: str, own: list[Bundle], inner: dict[str, bytes], depth: int
    ) -> list[Bundle]:
        if inner:  # a lone domain is not a problem, and archives inside a problem are ignored
            own = [bundle for bundle in own if len(bundle.files) > 1]
            folders = tuple(f"{bundle.name}/" for bundle in own)
            inner = {name: data for name, data in inner.items() if not name.startswith(folders)}
        if not inner and len(own) <= 1:
            return [self._with_truth(own[0]._replace(name=path) if own else Bundle(path, {}))]
        if inner and depth == ceilings.ARCHIVE_DEPTH:
            raise InputError(
                f"{path}: archives are nested deeper than the limit of {depth}; unpack the outer "
                "one first"
            )
        found = [bundle for bundle in own if not _is_spare_domain(bundle, own)]
        for name, data in inner.items():
            if not (name.startswith(self._member) or self._member.startswith(name)):
                continue
            try:
                found += self.problems(name, *self.open(name, data), depth + 1)
            except InputError as error:
                self._count(0)  # past a limit, the whole archive is refused
                found.append(Bundle(name, {}, with_flags(error)))
        return sorted(found, key=lambda bundle: bundle.name)

    def open(self, path: str, data: bytes) -> tuple[list[Bundle], dict[str, bytes]]:
        """The folders that have a domain, and the archives, which stay packed."""
        folders: dict[str, dict[str, tuple[str, bytes]]] = {}
        inner = {}
        try:
            for name, size, stream in (self._zip if data[:2] == b"PK" else self._tar)(data):
                self._count(0, files=1)
                # These names become those of folders that `batch --write` makes.
                parts = posixpath.normpath(name.replace("\\", "/")).strip("/").split("/")
                cited = "/".join([path, *("_" if part == ".." else part for part in parts)])
                folder, base = cited.rsplit("/", 1)
                if not stream or "__MACOSX" in parts or base.startswith("."):
                    continue
                if base.lower() in WANTED:
                    files = folders.setdefault(folder, {})
                    files[base.lower()] = cited, read_bounded(stream, cited)
                elif base.lower() == REAL:
                    self._truths[f"{folder}/{REAL}"] = cited, stream.read(size)
                elif base.lower().endswith(SOLUTION):
                    self._truths[cited] = cited, stream.read(size)
                elif is_archive(base):
                    inner[cited] = stream.read(size)
        except (
            tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError,
            OSError, EOFError, RuntimeError, ValueError,
        ) as error:  # fmt: skip
            raise InputError(f"{path}: not a readable archive: {reason(error)}") from None
        own = (Bundle(*entry) for entry in folders.items() if "domain.pddl" in entry[1])
        return list(map(self._with_truth, own)), inner

    def _with_truth(self, bundle: Bundle) -> Bundle:
        places = {REAL: [f"{bundle.name}/{REAL}"], SOLUTION: solution_names(bundle.name)}
        found = {
            kind: self._truths[path]
            for kind, paths in places.items()
            for path in reversed(paths)
            if path in self._truths
        }
        return bundle._replace(truth={**bundle.truth, **found})

    def _count(self, size: int, files: int = 0) -> None:
        self._bytes += size
        self._files += files
        if self._bytes > ceilings.UNPACKED_BYTES or self._files > ceilings.ARCHIVE_MEMBERS:
            raise InputError(
                f"{self._path}: the archive is too large when unpacked: the limits are "
                f"{ceilings.UNPACKED_BYTES >> 20} MB and {ceilings.ARCHIVE_MEMBERS:,} files; "
                "unpack it, and name the folder"
            )

    def _zip(self, data: bytes) -> _Members:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for info in archive.infolist():
                self._count(info.file_size)
                with archive.open(info) as stream:
                    yield info.filename, info.file_size, None if info.is_dir() else stream

    def _tar(self, data: bytes) -> _Members:
        packed, count = io.BytesIO(data), self._count
        openers = {b"BZh": bz2.open, b"\x1f\x8b\x08": gzip.open, b"\xfd7z": lzma.open}
        plain = cast("IO[bytes]", openers[data[:3]](packed)) if data[:3] in openers else packed  # type: ignore[operator]

        class Counted(io.RawIOBase):
            """Headers can be bombs too, so the limit is on the whole stream."""

            def read(self, size: int = -1) -> bytes:
                count(len(chunk := plain.read(size)))
                return chunk

        with tarfile.open(fileobj=Counted(), mode="r|") as archive:
            for info in archive:
                count(info.size if info.issparse() else 0)  # its holes are not in the stream
                yield info.name, info.size, archive.extractfile(info) if info.isfile() else None
        while Counted().read(2**20):  # the checksum comes last
            pass
