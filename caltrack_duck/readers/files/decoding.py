"""Opens a text file, with whatever line ends it has."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import limits
from caltrack_duck.readers.context import Context

# The first that fits is taken. Code pages are not told apart: in a table of numbers, °C passes for Chinese.
_ENCODINGS = ["utf_32", "utf_16", "utf_8", "cp1252"]
_BLOCK_CHARACTERS = 2**16


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str
    context: Context

    def blocks(self) -> Iterator[str]:
        with self.path.open(encoding=self.encoding) as file:
            yield from map(_unmarked, iter(lambda: file.read(_BLOCK_CHARACTERS), ""))

    def head(self) -> str:
        return next(self.blocks(), "").lstrip()

    def lines(self) -> Iterator[str]:
        """Yield lines that end in a line feed, but for the last of a file that does not."""
        most = limits.LINE_CHARACTERS
        with self.path.open(encoding=self.encoding) as file:
            for number, line in enumerate(iter(lambda: file.readline(most + 1), ""), 1):
                if len(line) > most:
                    raise CaltrackError(f"Line {number} is longer than the limit of {most:,} characters.")
                yield _unmarked(line)


def _unmarked(text: str) -> str:
    return text.replace("\0", "").replace("\ufeff", "")


def text_file(path: Path, context: Context) -> TextFile:
    if context.options.encoding:
        return TextFile(path, context.options.encoding, context)
    from charset_normalizer import from_path

    fitting = [match.encoding for match in from_path(path, cp_isolation=_ENCODINGS, threshold=math.inf)]
    if not fitting:
        raise CaltrackError(f"It is not Parquet, xlsx, or text in UTF-8. {context.remedy('encoding', 'NAME')}.")
    if (encoding := min(fitting, key=_ENCODINGS.index)) == "cp1252":
        context.warn(f"It was read as Windows-1252. Do names look wrong? {context.remedy('encoding', 'NAME')}.")
    return TextFile(path, encoding.replace("_", "-"), context)
