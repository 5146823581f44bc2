"""Reading and writing text files."""

import codecs
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from numbers import Real
from typing import IO, Any, TypeAlias

from grd_asp.model import ceilings
from grd_asp.model.errors import InputError, suggestion
from grd_asp.model.names import from_calls
from grd_asp.model.text import Text

Path: TypeAlias = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = re.compile("[\x0b\x0c\x1a\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_BINARY = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")


def encoding_of(data: bytes) -> str | None:
    """The wide encoding that a mark or the pattern of zero bytes shows, if any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) * 3 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _decode_line(line: bytes) -> str:
    for encoding in ("utf-8", "cp1252"):
        try:
            return line.decode(encoding)
        except UnicodeDecodeError:
            continue
    return line.decode("latin-1")


def decode(name: str, data: bytes) -> Text:
    encoding = encoding_of(data)
    try:
        content = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name}: not a text file, or damaged {encoding.upper()}") from None
        # Line by line, since files are often pasted together from several sources.
        content = "".join(map(_decode_line, data.splitlines(keepends=True)))
    return tidy(name, content)


def tidy(name: str, content: str, first_line: int = 1) -> Text:
    """Text with one kind of line end, one kind of space and one way to write an accent."""
    content = _SPACES.sub(" ", re.sub("\r+\n|\r", "\n", content) if "\r" in content else content)
    if not content.isascii():
        content = unicodedata.normalize("NFC", _INVISIBLE.sub("", content))
    text = Text(name, content, first_line)
    if found := _BINARY.search(content):
        line = content.count("\n", 0, found.start()) + first_line
        raise text.error(line, f"not text: it holds the character {found.group()!a}")
    return text


def read_bounded(stream: IO[bytes], name: str) -> bytes:
    chunks: list[bytes] = []
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        if sum(map(len, chunks)) > ceilings.FILE_BYTES:
            raise InputError(
                f"{name}: the file is too large: the limit is {ceilings.FILE_BYTES >> 20} MB"
            )
    return b"".join(chunks)


def read_bytes(path: Path) -> bytes:
    name = os.fspath(path)
    try:
        with open(name, "rb") as stream:
            return read_bounded(stream, name)
    except FileNotFoundError:
        raise missing(name) from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder; expected a file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {reason(error)}") from None


def read_text(source: Path | Text) -> Text:
    """The text of a file. Text that was read earlier passes through."""
    return source if isinstance(source, Text) else decode(os.fspath(source), read_bytes(source))


def is_file(given: object) -> bool:
    """Whether an argument names a file. A string may hold actions or a goal instead."""
    if isinstance(given, str):
        return not _is_inline(given) or os.path.exists(given)
    return isinstance(given, os.PathLike | Text)


def _is_inline(given: str) -> bool:
    if given.lstrip().startswith("(") or "\n" in given:
        return True
    step = re.sub(r"(?i)^\s*(step\s*)?[0-9.]+\s*[:.)]\s*", "", given)
    return "/" not in step and from_calls(step).startswith("(")


def several(given: Any) -> list[Any]:
    """The files of an option that takes none, one or a list."""
    if given is None:
        return []
    return [given] if isinstance(given, str | os.PathLike | Text) else list(given)


def text_of(given: Path | Text | Iterable[str], name: str) -> Text:
    """The text of a file, or of lines that a caller gives in its place."""
    if isinstance(given, os.PathLike | Text) or (isinstance(given, str) and is_file(given)):
        return read_text(given)
    return tidy(name, given if isinstance(given, str) else "\n".join(map(line_of, given)), 0)


def line_of(item: object) -> str:
    """The numbers of a cell are written plainly, even if they are NumPy's."""
    if isinstance(item, tuple | list) and item and all(isinstance(n, Real) for n in item):
        return f"({', '.join(map(str, item))})"
    return str(item)


def stream_lines(stream: IO[bytes], name: str) -> Iterator[Callable[[], Text]]:
    """Each line as soon as it has come, as a function that decodes it or says what is wrong."""
    encoding, pending, number, after_return = "", "", 0, False
    decoder = codecs.getincrementaldecoder("latin-1")()
    while True:
        data = os.read(stream.fileno(), 2**16)
        if not encoding:
            # Latin-1 keeps every byte, so that narrow text can be decoded line by line.
            encoding = encoding_of(data) or "latin-1"
            decoder = codecs.getincrementaldecoder(encoding)("replace")
        chunk = decoder.decode(data, final=not data)
        pending += chunk.removeprefix("\n") if after_return else chunk
        after_return = chunk.endswith("\r")
        *lines, pending = re.split("\r\n?|\n", pending if data else pending + "\n")
        if len(pending) > ceilings.FILE_BYTES:
            raise InputError(
                f"{name}: a line is too large: the limit is {ceilings.FILE_BYTES >> 20} MB"
            )
        for line in lines:
            content = _decode_line(line.encode(encoding)) if encoding == "latin-1" else line
            yield partial(tidy, name, content, number := number + 1)
        if not data:
            return


def reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def listing(folder: str) -> list[str]:
    """The names in a folder, without the hidden files that systems leave there."""
    try:
        names = os.listdir(folder)
    except (OSError, ValueError) as error:
        raise InputError(f"{folder}: cannot be read: {reason(error)}") from None
    system_files = ("thumbs.db", "desktop.ini", "__macosx")
    return sorted(n for n in names if not n.startswith(".") and n.lower() not in system_files)


def missing(name: str, others: Iterable[str] = ()) -> InputError:
    folder, base = os.path.split(name.rstrip("/"))
    try:
        near = [*os.listdir(folder or "."), *others]
    except OSError:
        near = list(others)
    return InputError(f"{name}: no such file or folder{suggestion(base, near)}")


def refuse_overwriting(outputs: Iterable[str], inputs: Iterable[Path]) -> None:
    """Refuse any output that is an input file, or a file of an input folder."""
    if not (existing := list(filter(os.path.exists, outputs))):
        return
    protected: list[str] = []
    for path in (os.fspath(given) for given in inputs):
        inner = listing(path) if os.path.isdir(path) else []
        protected += [path, *(os.path.join(path, name) for name in inner)]
    for output in existing:
        if any(os.path.exists(path) and os.path.samefile(path, output) for path in protected):
            raise InputError(
                f"{output}: this is an input file, so it will not be overwritten; choose another "
                "path for the output"
            )


def write_files(files: Mapping[str, str | bytes], inputs: Iterable[Path] = ()) -> None:
    """Write each file whole. None is put in place until all have been written."""
    refuse_overwriting(files, inputs)
    drafts: dict[str, str] = {}
    path = ""
    try:
        for path, content in files.items():
            target = os.path.realpath(path)
            if os.path.exists(target) and not os.path.isfile(target):
                raise InputError(f"{path}: cannot be written: it is not an ordinary file")
            folder, base = os.path.split(target)
            os.makedirs(folder, exist_ok=True)
            drafts[target] = os.path.join(folder, f".{base}.{os.getpid()}.part")
            with open(drafts[target], "wb") as stream:
                stream.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
        for path, draft in drafts.items():
            os.replace(draft, path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {reason(error)}") from None
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            os.unlink(draft)
