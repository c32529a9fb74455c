"""Writes the parts of the library that would otherwise be copied by hand.

Usage: python -m sk6812_tools.kernels

A module asks for such a part with two comment lines, `BEGIN` and `END` below, of which the first
names a source module. It may ask for several. All that stands between them is replaced by:

- Each of the source's named numbers that the module uses, as a private `const`. MicroPython's
  compiler puts a `const` in place only within its own file, and viper and assembly need that.
- If the module is the source's viper twin, each kernel that it does not define itself. The body is
  the plain one's, and only the decorator and the types of the arguments differ.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from .paths import LIBRARY

BEGIN = "# Generated from {} by `python -m sk6812_tools.kernels`. Do not edit.\n"
END = "# End of the generated part.\n"

_PART = re.compile(re.escape(BEGIN).replace(r"\{\}", r"(\S+)") + "(?s:.*?)" + re.escape(END))
_VIPER_TYPES = {"bytearray": "ptr8", "'Halfwords'": "ptr16", "'Words'": "ptr32", "int": "int"}
_LINE_LENGTH = 100  # The formatter's, so that it finds nothing to change.


def _numbers(source: ast.Module) -> Iterator[tuple[str, int]]:
    """The private name and the value of each `NAME = 1` and `_NAME = const(1)`."""
    for statement in source.body:
        match statement:
            case ast.Assign(
                [ast.Name(name)],
                ast.Constant(int(value)) | ast.Call(ast.Name("const"), [ast.Constant(int(value))]),
            ):
                yield "_" + name.lstrip("_"), value


def _defined(module: ast.Module) -> set[str]:
    """The functions that `module` defines or imports, at any depth."""
    return {node.name for node in ast.walk(module) if isinstance(node, ast.FunctionDef | ast.alias)}


def _twin(kernel: ast.FunctionDef, lines: list[str]) -> str:
    """The viper form of a plain `kernel`, whose file has those `lines`."""
    types = {each.arg: ast.unparse(each.annotation or each) for each in kernel.args.args}
    returns_nothing = kernel.returns and ast.unparse(kernel.returns) == "None"
    if not (ast.get_docstring(kernel) and returns_nothing and {*types.values()} <= {*_VIPER_TYPES}):
        raise ValueError(
            f"cannot generate {kernel.name}; write its twin by hand, or give it a docstring,"
            " `-> None`, and only int, bytearray, Halfwords and Words arguments"
        )
    arguments = [f"{name}: {_VIPER_TYPES[kind]}" for name, kind in types.items()]
    header = f"def {kernel.name}({', '.join(arguments)}):"
    if len(header) > _LINE_LENGTH:
        header = f"def {kernel.name}(\n" + "".join(f"    {each},\n" for each in arguments) + "):"
    docstring = kernel.body[0]
    body = "".join(lines[docstring.end_lineno : kernel.end_lineno])
    return f"@micropython.viper\n{header}\n{body}"


def regenerated(path: Path, library: Path = LIBRARY) -> str:
    """The text of the module at `path`, with any generated parts made afresh."""
    return _PART.sub(lambda part: _generated(part, path, library), path.read_text("utf-8"))


def _generated(part: re.Match[str], path: Path, library: Path) -> str:
    rest = _PART.sub("", part.string)
    source_path = library / part[1]
    source_text = regenerated(source_path, library)
    source = ast.parse(source_text)

    twins = []
    if path.stem == source_path.stem + "_viper":
        by_hand = _defined(ast.parse(rest))
        twins = [
            _twin(node, source_text.splitlines(keepends=True))
            for node in source.body
            if isinstance(node, ast.FunctionDef) and node.name[0] != "_"
            if node.name not in by_hand
        ]
    words = set(re.findall(r"\w+", rest + "".join(twins)))
    numbers = [f"{name} = const({value})\n" for name, value in _numbers(source) if name in words]
    pieces = [BEGIN.format(part[1]) + "".join(numbers), *twins]
    return "\n\n".join(pieces) + ("\n\n" if twins else "") + END


def stale(library: Path = LIBRARY) -> dict[Path, str]:
    """The new text of each module whose generated part is out of date."""
    texts = {path: regenerated(path, library) for path in sorted(library.rglob("*.py"))}
    return {path: text for path, text in texts.items() if text != path.read_text("utf-8")}


if __name__ == "__main__":
    for module, new_text in stale().items():
        module.write_text(new_text, "utf-8", newline="\n")
        print(f"Wrote {module.relative_to(LIBRARY)}")
