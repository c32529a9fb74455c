"""Writes the API reference from the docstrings. Usage: python docs/reference/make.py"""

import re
from collections.abc import Iterator
from pathlib import Path

import griffe

from public import Member, Page, docstring, find_pages, lineage, members_of, parameters

FOLDER = Path(__file__).resolve().parent

_NOTICE = "<!-- Made from the docstrings by `make generate`. Edit those, not this page. -->"
_WIDTH = 100
_SYNTAX = {
    "__len__": "`len()`",
    "__iter__": "iteration",
    "__getitem__": "indexing",
    "__enter__": "`with`",
}

Owners = tuple[str, ...]  # The names of the classes that share some members.
Groups = dict[Owners, list[Member]]


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _prose(member: griffe.Object) -> str:
    """The docstring, in which the names of the manual's pages become links."""
    return re.sub(r"\bdocs/([\w-]+\.md)", r"[docs/\1](../\1)", docstring(member))


def _one_line(text: str) -> str:
    """`text`, fit for a table's cell."""
    return " ".join(text.split()).replace("|", r"\|")


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = (header, ("---",) * len(header), *rows) if rows else ()
    return "\n".join(f"| {' | '.join(map(_one_line, line))} |" for line in lines)


def _type(annotation: object) -> str:
    """The annotation as text, or nothing where it would tell a user nothing."""
    text = str(annotation)
    return "" if re.search(r"^None$|\bAny\b|\b_", text) else text


def _signature(member: Member) -> str:
    """The call with its defaults. The docstring says what each argument may be."""
    if parameters(member) is None:
        return ""
    words = []
    for parameter in parameters(member):
        if parameter.kind is griffe.ParameterKind.var_positional:
            words.append(f"*{parameter.name}")
        elif parameter.kind is griffe.ParameterKind.var_keyword:
            words.append(f"**{parameter.name}")
        else:
            keyword_only = parameter.kind is griffe.ParameterKind.keyword_only
            if keyword_only and not any(word.startswith("*") for word in words):
                words.append("*")
            words.append(parameter.name + (f"={parameter.default}" if parameter.default else ""))
    result = _type(member.returns) if member.is_function else ""
    end = f") -> {result}" if result else ")"
    text = f"{member.name}({', '.join(words)}{end}"
    if len(text) > _WIDTH:
        text = f"{member.name}(\n" + "".join(f"    {word},\n" for word in words) + end
    return f"```text\n{text}\n```"


def _meaning(attribute: griffe.Attribute) -> str:
    text = _prose(attribute)
    if option := re.fullmatch(r"Option\(.*?, (.*)\)", str(attribute.value)):
        text += f" Default: `{option[1]}`."
    if "property" in attribute.labels and "writable" not in attribute.labels:
        text += " Read only."
    return text


def _members(prefix: str, members: list[Member]) -> Iterator[str]:
    """A table of the attributes, and then a section for each method."""
    attributes = [each for each in members if each.is_attribute]
    rows = [(f"`{each.name}`", _meaning(each)) for each in attributes if docstring(each)]
    yield _table(("attribute", "meaning"), rows)
    if bare := [f"`{each.name}`" for each in attributes if not docstring(each)]:
        yield f"{'Further attributes' if rows else 'Attributes'}: {', '.join(bare)}."
    for each in members:
        if each.is_function:
            yield from (f"### {prefix}{each.name}", _signature(each), _prose(each))


def _shared_title(owners: Owners, groups: Groups) -> str:
    everyone = {name for names in groups for name in names}
    others = sorted(everyone.difference(owners))
    if len(owners) > 2 * len(others) + 2:
        return "Members of every class here" + (f" but {_listed(others)}" if others else "")
    return f"Members of {_listed(list(owners))}"


def _contents(pages: list[Page]) -> str:
    rows = [
        (f"[`{module.path}`]({module.path}.md)", _prose(module).split("\n\n")[0])
        for module in (page.module for page in pages)
    ]
    return _table(("module", "what it is for"), rows)


class _Writer:
    """Turns pages into paragraphs of Markdown, in which a page states each thing once."""

    def __init__(self, pages: list[Page]) -> None:
        self._pages = pages
        # Where each class and function is described. Of two pages that offer one, the later wins:
        # that is the module that defines it, as `sk6812.strip` comes after `sk6812`.
        self._homes = {each.path: page for page in pages for each in page.members.values()}

    def index(self) -> Iterator[str]:
        yield "# API reference"
        yield "These pages list every public name. The [guides](../../README.md#manual) say more."
        for title, package in (("On a board", "sk6812"), ("On a PC", "sk6812_tools")):
            yield f"## {title}"
            yield _contents([page for page in self._pages if page.module.package.name == package])

    def page(self, page: Page) -> Iterator[str]:
        constants = [each for each in page.members.values() if each.is_attribute]
        offered = [each for each in page.members.values() if not each.is_attribute]
        described = [each for each in offered if self._homes[each.path] is page]
        groups = self._group_members([each for each in described if each.is_class], page)

        yield f"# {page.module.path}"
        yield _prose(page.module)
        if offered != described or len(offered) > 1:
            yield ", ".join(self._link(each, page) for each in offered)
        yield _contents([each for each in self._pages if each.module.parent is page.module])
        yield "\n".join(
            f"- `{each.name} = {each.value}` {_one_line(_prose(each))}".rstrip()
            for each in constants
        )
        for each in described:
            yield from (f"## {each.name}", _signature(each), _prose(each))
            if each.is_class:
                yield self._relations(each, page, groups)
                yield from _members(f"{each.name}.", groups.get((each.name,), []))
        for owners, members in groups.items():
            if len(owners) > 1:
                yield f"## {_shared_title(owners, groups)}"
                yield from _members("", members)

    def _link(self, member: Member, page: Page) -> str:
        home = self._homes[member.path]
        file = "" if home is page else f"{home.module.path}.md"
        anchor = member.name.lower()
        # Headings that differ only in case, as `Palette` and `palette`, get numbered anchors.
        number = [name for name in home.members if name.lower() == anchor].index(member.name)
        return f"[`{member.name}`]({file}#{anchor}{f'-{number}' if number else ''})"

    def _base_elsewhere(self, cls: griffe.Class, page: Page) -> griffe.Class | None:
        """The nearest base that another page describes, as `Strip` is for `Parallel`."""
        bases = (base for base in cls.mro() if self._homes.get(base.path, page) is not page)
        return next(bases, None)

    def _group_members(self, classes: list[griffe.Class], page: Page) -> Groups:
        """The members of `classes`, under the names of all the classes that have or refine them."""
        groups: Groups = {}
        for cls in classes:
            base = self._base_elsewhere(cls, page)
            described_elsewhere = members_of(base) if base else []
            for member in members_of(cls):
                owners = tuple(each.name for each in classes if member.parent in lineage(each))
                if member not in (*described_elsewhere, *groups.get(owners, ())):
                    groups.setdefault(owners, []).append(member)
        return groups

    def _relations(self, cls: griffe.Class, page: Page, groups: Groups) -> str:
        """The syntax that works on the class, and where the rest of its members are."""
        defined = {name for owner in lineage(cls) for name in owner.members}
        syntax = [words for name, words in _SYNTAX.items() if name in defined]
        links = []
        if base := self._base_elsewhere(cls, page):
            links.append(f"the members of {self._link(base, page)}")
        for owners, members in groups.items():
            if cls.name not in owners or len(owners) == 1:
                continue
            if len(members) == 1 and members[0].is_function:
                links.append(f"[`{members[0].name}`](#{members[0].name})")
            else:
                title = _shared_title(owners, groups)
                anchor = title.lower().replace(",", "").replace(" ", "-")
                links.append(f"the [{title[0].lower()}{title[1:]}](#{anchor})")
        phrases = (("It supports", syntax), ("It has", links))
        return " ".join(f"{start} {_listed(items)}." for start, items in phrases if items)


def render(pages: list[Page]) -> dict[str, str]:
    """The text of each file of the reference, by its name."""
    writer = _Writer(pages)
    files = {f"{page.module.path}.md": writer.page(page) for page in pages}
    files["README.md"] = writer.index()
    return {
        name: "\n\n".join(filter(None, (_NOTICE, *paragraphs))) + "\n"
        for name, paragraphs in files.items()
    }


def main() -> None:
    files = render(find_pages())
    for old in FOLDER.glob("*.md"):
        old.unlink()
    for name, text in files.items():
        (FOLDER / name).write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
