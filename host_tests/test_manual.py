"""The README and the pages on the core: their code runs, and every page's links lead somewhere."""

import re

import pytest

from support.board import simulated
from support.datasheets import EVERY_VARIANT
from support.pages import DOCS, ROOT, blocks

PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
PROGRAMS = {
    f"{page} {number}": code
    for page in ("../README.md", "api.md", "variants.md", "parallel.md")
    for number, code in enumerate(blocks(page, "python"))
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_runs_and_sends_legal_pulses(name, cli, tmp_path):
    code = PROGRAMS[name] if ".show()" in PROGRAMS[name] else PROGRAMS[name] + "strip.show()"
    (tmp_path / "main.py").write_text(code, "utf-8")
    outcome = cli("run", tmp_path / "main.py", "--frames", 20)
    assert outcome.code == 0 and "Timing: pass" in outcome.out, outcome


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            repeats = [f"{slug}-{n}" for slug in slugs for n in range(1, slugs.count(slug))]
            assert anchor in slugs + repeats, (path, anchor)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_the_readmes_pictures_exist():
    pictures = re.findall(r'<img src="(.*?)"', (ROOT / "README.md").read_text("utf-8"))
    assert pictures and [path for path in pictures if not (ROOT / path).is_file()] == []


def test_the_benchmark_page_has_every_part_and_no_other():
    named = re.findall(r"\b[Pp]art\s`(\w+)`", (DOCS / "benchmark.md").read_text("utf-8"))
    assert set(named) == {path.stem for path in (ROOT / "benchmarks").glob("[!_]*.py")}


@pytest.mark.parametrize("name", EVERY_VARIANT)
def test_the_timing_page_gives_the_pulses_on_the_pin(name):
    page = (DOCS / "timing.md").read_text("utf-8")
    row = re.search(rf"^\|[^|]*`{name}`[^|]*\|(.*)", page, re.MULTILINE)[1]
    with simulated() as board:
        wire = board.watch(2)
        board.run(f"with Strip(2, 1, variant={name!r}) as s:\n s.fill(0x555555)\n s.show()")
        pulses = wire.check(name).pulses
    widths = [round(pulses[pulse].mean_ns) for pulse in ("T0H", "T0L", "T1H", "T1L")]
    figures = [int(figure) for figure in re.findall(r"\d+", row)]
    assert figures[:4] == widths and figures[5] == EVERY_VARIANT[name].margin(*widths)
