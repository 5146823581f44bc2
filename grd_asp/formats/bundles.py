"""The files of one problem, from a folder or from an archive that is read in memory."""

import io
import os
import posixpath
from collections.abc import Iterator
from typing import IO, NamedTuple, cast

from grd_asp.formats.text import decode, listing, read_bounded, read_bytes, reason
from grd_asp.model import ceilings
from grd_asp.model.errors import InputError
from grd_asp.model.text import Text

ARCHIVES = (".tar.bz2", ".tar.gz", ".tar.xz", ".tbz2", ".tgz", ".tar", ".zip")
_WANTED = ("domain.pddl", "template.pddl", "problem.pddl", "hyps.dat", "obs.dat")


class Bundle(NamedTuple):
    """Files by their names in lower case, each with the name to cite and its bytes."""

    name: str
    files: dict[str, tuple[str, bytes]]

    def optional(self, name: str) -> Text | None:
        return decode(*self.files[name]) if name in self.files else None

    def required(self, *names: str) -> Text:
        for name in names:
            if text := self.optional(name):
                return text
        raise InputError(
            f"{self.name}: there is no {names[0]}; "
            "a problem holds domain.pddl, template.pddl and hyps.dat "
            "(for a folder of problems, use `batch`)"
        )


def is_archive(path: str) -> bool:
    return path.lower().endswith(ARCHIVES)


def read_folder(folder: str) -> Bundle:
    paths = {n.lower(): os.path.join(folder, n) for n in listing(folder) if n.lower() in _WANTED}
    return Bundle(folder, {name: (path, read_bytes(path)) for name, path in paths.items()})


def read_archive(path: str, data: bytes) -> Bundle:
    import lzma
    import tarfile
    import zipfile
    import zlib

    folders: dict[str, dict[str, tuple[str, bytes]]] = {}
    members = _zip_members(data) if data[:2] == b"PK" else _tar_members(path, data)
    unpacked = 0
    try:
        for count, (name, size, stream) in enumerate(members):
            unpacked += size
            if unpacked > ceilings.UNPACKED_BYTES or count >= ceilings.ARCHIVE_MEMBERS:
                raise _too_large(path)
            name = posixpath.normpath(name.replace("\\", "/"))
            folder, base = posixpath.split(name)
            if stream and base.lower() in _WANTED and "__MACOSX" not in folder:
                cited = f"{path}/{name}"
                folders.setdefault(folder, {})[base.lower()] = cited, read_bounded(stream, cited)
    except (
        tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError,
        OSError, EOFError, RuntimeError, ValueError,
    ) as error:  # fmt: skip
        raise InputError(f"{path}: not a readable archive: {reason(error)}") from None
    problems = sorted(folder for folder, files in folders.items() if "domain.pddl" in files)
    if len(problems) > 1:
        raise InputError(
            f"{path}: the archive holds {len(problems)} problems, such as '{problems[0]}' and "
            f"'{problems[1]}'; unpack it, and name one or use `batch` on the folder"
        )
    return Bundle(path, folders[problems[0]] if problems else {})


def _too_large(path: str) -> InputError:
    return InputError(
        f"{path}: too large unpacked: the limits are {ceilings.UNPACKED_BYTES >> 20} MB "
        f"and {ceilings.ARCHIVE_MEMBERS:,} files"
    )


def _zip_members(data: bytes) -> Iterator[tuple[str, int, IO[bytes] | None]]:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for info in archive.infolist():
            with archive.open(info) as stream:
                yield info.filename, info.file_size, stream


def _tar_members(path: str, data: bytes) -> Iterator[tuple[str, int, IO[bytes] | None]]:
    import bz2
    import gzip
    import lzma
    import tarfile

    packed = io.BytesIO(data)
    openers = {b"BZh": bz2.open, b"\x1f\x8b\x08": gzip.open, b"\xfd7z": lzma.open}
    plain = cast("IO[bytes]", openers[data[:3]](packed)) if data[:3] in openers else packed  # type: ignore[operator]

    class Counted(io.RawIOBase):
        """Headers can be bombs too, so the limit is on the whole stream."""

        def read(self, size: int = -1) -> bytes:
            if plain.tell() > ceilings.UNPACKED_BYTES:
                raise _too_large(path)
            return plain.read(size)

    with tarfile.open(fileobj=Counted(), mode="r|") as archive:
        for info in archive:
            yield info.name, info.size, archive.extractfile(info) if info.isfile() else None
    while Counted().read(2**20):  # the checksum comes last
        pass
