"""Any text file as blocks of whole UTF-8 lines: unpacked, decoded, and held to the size limits."""

import codecs
from collections.abc import Iterator
from copy import copy
from functools import cached_property
from gzip import BadGzipFile
from io import BufferedIOBase
from pathlib import Path

import numpy as np
from isal import igzip, isal_zlib

from windclimate.common import code_pages
from windclimate.common.errors import InputError, bad_input

MAX_UNPACKED_BYTES = 2 << 30
MAX_STREAMED_BYTES = 16 << 30  # fast samples, which are never in memory at once
MAX_LINE_BYTES = 1 << 20
BLOCK_BYTES = 8 << 20
_HEAD_PIECE_BYTES = 1 << 17
_HEAD_LINES = 400
_HEAD_BYTES_PER_LINE = 1310  # on average; a head of longer lines has fewer
_MAGIC_BYTES = 8
_GZIP_MAGIC = b"\x1f\x8b"
_DOS_END_OF_FILE = b"\x1a"
_DEFLATE_RATIO = 1032  # the most that gzip can shrink anything
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class TextFile:
    """A file on disk, or `content` that stands for it. `label` names it in messages."""

    def __init__(self, path: Path, label: str | None = None, content: bytes | None = None, sheet: str = "") -> None:
        self.path = path
        self.label = label or str(path)
        self.sheet = sheet  # the name of the workbook's sheet that `content` is
        self._content = content
        self._head_lines = _HEAD_LINES
        self._code_page: str | None = None  # found when the first text that is not UTF-8 is met
        self._read_to_end = False

    def raw_blocks(self) -> Iterator[bytes]:
        """The file's bytes, gunzipped if need be."""
        if self._content is not None:
            yield self._content
            return
        try:
            with self._open() as stream:
                while block := stream.read(BLOCK_BYTES):
                    if len(block) < BLOCK_BYTES and stream.tell() == len(block):
                        self._content = block  # a small file is unpacked only once
                    yield block
        except (BadGzipFile, EOFError, isal_zlib.IsalError) as error:  # type: ignore[misc]
            raise bad_input(self.label, None, f"the gzip data is damaged ({error})", "Get a fresh copy.") from None
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError, PermissionError) as error:
            problem = f"cannot open the file ({error.strerror})"
            raise bad_input(self.label, None, problem, "Check its path and permissions.") from None

    def _open(self) -> BufferedIOBase:
        stream: BufferedIOBase = igzip.IGzipFile(self.path, "rb") if self._gzipped else self.path.open("rb")
        return stream

    @cached_property
    def _gzipped(self) -> bool:
        with self.path.open("rb") as stream:
            return stream.read(len(_GZIP_MAGIC)) == _GZIP_MAGIC

    @cached_property
    def magic(self) -> bytes:
        """The first bytes after unpacking, which tell a container or an encoding."""
        return next(self.raw_blocks(), b"")[:_MAGIC_BYTES]

    def require_size(self, limit: int) -> None:
        """Refuse a file that unpacks to more than `limit` bytes, without holding any of it."""
        if not self.magic or self._content is not None:
            return
        size = self.path.stat().st_size
        if self._gzipped and size * _DEFLATE_RATIO > limit:
            size = 0
            for block in self.raw_blocks():
                size += len(block)
                if size > limit:
                    break
        if size > limit:
            raise too_large(self.label, limit)

    def blocks(self, limit: int | None = None) -> Iterator[tuple[int, bytes]]:
        """Each block with the number of its first line. Lines end in a bare newline, except perhaps the last."""
        self.require_size(limit or MAX_UNPACKED_BYTES)
        return self._blocks()

    def _blocks(self, piece_bytes: int | None = None) -> Iterator[tuple[int, bytes]]:
        for line, block in self._undecoded_blocks(piece_bytes):
            yield line, self._as_utf8(block)
        self._read_to_end = True

    def _undecoded_blocks(self, piece_bytes: int | None) -> Iterator[tuple[int, bytes]]:
        line = 1
        block = b""
        unfinished_line = b""
        for raw in _in_pieces(self._narrow_blocks(), piece_bytes):
            line += count_newlines(block)  # counted only when more follows, which spares a small file the pass
            block = unfinished_line + raw
            # A closing carriage return waits for the next block, which may bring its newline.
            end = max(block.rfind(b"\n"), block.rfind(b"\r", 0, -1)) + 1
            unfinished_line = block[end:]
            block = _unix_lines(block[:end])
            self._refuse_long_line(block, unfinished_line, line)
            if block:
                yield line, block
        last_line = unfinished_line.rstrip(_DOS_END_OF_FILE)
        if last_line:
            yield line + count_newlines(block), _unix_lines(last_line)

    def _as_utf8(self, block: bytes) -> bytes:
        if block.isascii():
            return block
        try:
            text = code_pages.decode(block, self._code_page) if self._code_page else block.decode()
        except UnicodeDecodeError:
            self._code_page = self._detect_code_page() or code_pages.WESTERN
            text = code_pages.decode(block, self._code_page)
        return text.replace("\ufeff", "").encode()  # joining files leaves byte-order marks inside one

    def _detect_code_page(self) -> str | None:
        page = code_pages.detect(block for _, block in self._undecoded_blocks(_HEAD_PIECE_BYTES))
        return code_pages.WESTERN if page and self.magic.startswith(codecs.BOM_UTF8) else page

    @cached_property
    def encoding(self) -> str:
        """Python's name for the encoding of a text file, such as "cp850". ASCII counts as "utf-8".

        Once the file has been read this costs nothing; before, at most one pass over its bytes.
        """
        if known := _wide_encoding(self.magic) or self._code_page:
            return known
        if not self._read_to_end:
            self.require_size(MAX_STREAMED_BYTES)
            self._code_page = self._detect_code_page()
        return self._code_page or "utf-8"

    def _narrow_blocks(self) -> Iterator[bytes]:
        """Blocks in an encoding where a newline is one byte."""
        encoding = _wide_encoding(self.magic)
        if encoding is None:
            for index, block in enumerate(self.raw_blocks()):
                yield block if index else block.removeprefix(codecs.BOM_UTF8)
            return
        decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
        for block in self.raw_blocks():
            yield decoder.decode(block).encode()

    def _refuse_long_line(self, block: bytes, unfinished_line: bytes, line: int) -> None:
        start = _start_of_long_line(block, unfinished_line)
        if start is None:
            return
        problem = f"the line is longer than the limit of {MAX_LINE_BYTES >> 20} MiB"
        raise bad_input(self.label, line + block.count(b"\n", 0, start), problem, "Check that this is a text record.")

    @cached_property
    def head(self) -> list[str]:
        """The first lines, which tell a format."""
        most_lines = self._head_lines
        text = b""
        for _, block in self._blocks(_HEAD_PIECE_BYTES):
            text += block
            if len(text) >= most_lines * _HEAD_BYTES_PER_LINE or text.count(b"\n") > most_lines:
                break
        return text.decode(errors="replace").removesuffix("\n").split("\n", most_lines)[:most_lines]

    @property
    def head_is_whole(self) -> bool:
        return len(self.head) < self._head_lines and self._read_to_end

    def with_head_of(self, line_count: int) -> "TextFile":
        """The same file with a longer `head`, for a format whose preamble is long."""
        file = copy(self)
        file._head_lines = line_count
        vars(file).pop("head", None)
        return file

    def read(self, limit: int | None = None) -> str:
        return b"".join(block for _, block in self.blocks(limit)).decode()

    def read_bytes(self, limit: int) -> bytes:
        """All of the file, unpacked but not decoded."""
        self.require_size(limit)
        return b"".join(self.raw_blocks())


def count_newlines(block: bytes) -> int:
    """Several times faster than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))


def unopenable(label: str, error: BaseException) -> InputError:
    """For a workbook or a Parquet file that its library cannot read."""
    return bad_input(label, None, f"the file cannot be opened ({error})", "Save it again, as CSV or xlsx.")


def too_large(label: str, limit: int) -> InputError:
    problem = f"the file unpacks to more than the limit of {limit >> 20:,} MiB"
    return bad_input(label, None, problem, "Split it into smaller files.")


def _in_pieces(blocks: Iterator[bytes], piece_bytes: int | None) -> Iterator[bytes]:
    if piece_bytes is None:
        yield from blocks
        return
    for block in blocks:
        for start in range(0, len(block), piece_bytes):
            yield block[start : start + piece_bytes]


def _start_of_long_line(block: bytes, unfinished_line: bytes) -> int | None:
    """Where the first line over the limit starts. The search leaps by the limit, and so skips most lines."""
    start = 0
    while len(block) - start > MAX_LINE_BYTES:
        newline = block.rfind(b"\n", start, start + MAX_LINE_BYTES + 1)
        if newline < 0:
            return start
        start = newline + 1
    return len(block) if len(unfinished_line) > MAX_LINE_BYTES else None


def _wide_encoding(start: bytes) -> str | None:
    for bom, encoding in _BOMS:
        if start.startswith(bom):
            return encoding
    # In UTF-16 without a mark, every other byte of Latin text is zero.
    if len(start) == _MAGIC_BYTES and start.count(0) == _MAGIC_BYTES // 2:
        if not any(start[1::2]):
            return "utf-16-le"
        if not any(start[::2]):
            return "utf-16-be"
    return None


def _unix_lines(block: bytes) -> bytes:
    if b"\r" not in block:
        return block
    return block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
