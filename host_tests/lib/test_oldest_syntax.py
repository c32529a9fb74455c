"""Source for boards compiles on MicroPython 1.22, the oldest that the library supports.

Its lexer refuses two f-strings in a row, and raw ones. The Unix ports and mpy-cross are newer and
take both, so no other test sees that.
"""

import ast
import io
import re
import tokenize

import pytest

from sk6812_tools.deploy.compact import compact
from sk6812_tools.paths import FIRMWARE, LIBRARY
from support.effort import THOROUGH
from support.firmware import boot

ON_BOARD = LIBRARY.parents[1] / "tools/sk6812_tools/instruments/on_board"
SOURCES = sorted(path for folder in (LIBRARY, FIRMWARE, ON_BOARD) for path in folder.rglob("*.py"))
FORMS = {
    'f"{1}" f"{2}"': False,
    '(f"a"\n "b"  # c\n f"{1}")': False,
    'rf"{1}"': False,
    '"a" f"{1}" "b"': True,
    'f"{1}" + f"{2}", f"{3:>{4}}"': True,
}


def refused_lines(source):
    """The lines of `source` where a literal has two f-strings, or a raw one."""
    prefixes = []  # Those of the strings that the present literal is made of.
    depth = 0  # From Python 3.12 on, an f-string's fields are tokens too.
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        kind = tokenize.tok_name[token.type]
        if not depth and kind in ("STRING", "FSTRING_START"):
            prefixes.append(re.match(r"\w*", token.string)[0].lower())
            if "f" in prefixes[-1] and ("r" in prefixes[-1] or "f" in prefixes[:-1]):
                yield token.start[0]
        elif not depth and kind not in ("NL", "COMMENT"):
            prefixes = []
        depth += (kind == "FSTRING_START") - (kind == "FSTRING_END")


def test_no_source_has_an_f_string_that_it_refuses():
    assert ON_BOARD.is_dir()
    texts = {path: path.read_text(encoding="utf-8") for path in SOURCES}
    assert [f"{path}:{line}" for path in texts for line in refused_lines(texts[path])] == []


@pytest.mark.parametrize(("form", "compiles"), FORMS.items())
def test_the_search_knows_each_form(form, compiles):
    assert (list(refused_lines(form)) == []) == compiles


COMPILE_EACH = """
import os
refused = []
for name in os.listdir("sources"):
    try:
        compile(open("sources/" + name).read(), name, "exec")
    except SyntaxError:
        refused.append(name)
print(refused)
"""


@pytest.mark.skipif(not THOROUGH, reason="compiles every module; set SK6812_THOROUGH=1")
@pytest.mark.parametrize("image", ["mp1.22_c3"])
def test_the_firmware_compiles_all_but_machine_code(image):
    plain = [path for path in SOURCES if not path.stem.endswith(("_viper", "_thumb"))]
    files = {f"{path.parent.name}.{path.name}": compact(path.read_bytes()) for path in plain}
    assert len(files) == len(plain)
    files |= {str(number): form for number, form in enumerate(FORMS)}
    board = boot(image, {f"sources/{name}": text for name, text in files.items()}, library=False)
    refused = ast.literal_eval(board.exec(COMPILE_EACH))
    assert sorted(refused) == [str(n) for n, compiles in enumerate(FORMS.values()) if not compiles]
