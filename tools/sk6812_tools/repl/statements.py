"""Groups lines into statements, for code that is typed, pasted or piped in."""

import io
import re
import tokenize
from collections.abc import Iterable, Iterator

_OPENS_BLOCK = re.compile(r"@|(if|while|for|try|with|def|class|async)\b")
_CONTINUES_BLOCK = re.compile(r"\s|#|$|(else|elif|except|finally)\b")


def _is_open(text: str) -> bool:
    """Whether a bracket, a long string or a backslash asks for another line."""
    depth = 0
    try:
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            depth += (token.string in ("(", "[", "{")) - (token.string in (")", "]", "}"))
    except tokenize.TokenError as error:
        # Python 3.11 words a stray closing bracket as it does a missing one.
        return "EOF" in error.args[0] and depth >= 0
    except SyntaxError:
        pass  # The board will say what is wrong.
    return False


class Statements:
    """Holds the lines of a statement until it is whole.

    A block ends at the next line that is not indented, as in a file, or at `finish`.
    """

    def __init__(self) -> None:
        self._lines: list[str] = []

    @property
    def pending(self) -> bool:
        return bool(self._lines)

    @property
    def is_open(self) -> bool:
        """Whether the statement cannot end here."""
        return _is_open("".join(self._lines))

    def add(self, line: str) -> list[str]:
        """Takes a `line` without its end. Returns the statements that are now whole."""
        is_new = self.pending and not _CONTINUES_BLOCK.match(line) and not self._awaits_more()
        whole = self.finish() if is_new else []
        if self.pending or line.strip()[:1] not in ("", "#"):
            self._lines.append(line + "\n")
            if not _OPENS_BLOCK.match(self._lines[0]) and not self.is_open:
                whole += self.finish()
        return whole

    def _awaits_more(self) -> bool:
        is_decorator = self._lines[0][0] == "@" and not any(
            line.startswith(("def", "class", "async")) for line in self._lines
        )
        return is_decorator or self.is_open

    def finish(self) -> list[str]:
        """The statement so far, if there is any."""
        lines, self._lines = self._lines, []
        return ["".join(lines)] if lines else []


def split(lines: Iterable[str]) -> Iterator[str]:
    """Each statement of a script, as soon as its `lines` have come."""
    statements = Statements()
    for number, line in enumerate(lines):
        yield from statements.add((line if number else line.lstrip("\ufeff")).rstrip("\r\n"))
    yield from statements.finish()
