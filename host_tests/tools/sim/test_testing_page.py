"""The code in docs/testing-scripts.md runs."""

from support.pages import blocks


def test_the_pages_script_gives_the_output_shown_and_passes_the_pages_tests(
    cli, sk6812_sim, tmp_path, monkeypatch
):
    script, *tests, direct = blocks("testing-scripts.md", "python")
    [session] = blocks("testing-scripts.md", "console")
    command, _, shown, _ = session.splitlines()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "main.py").write_text(script)
    assert shown in cli(*command.split()[2:]).out.splitlines()
    exec(direct, {})
    exec("".join(tests), names := {})
    examples = [test for name, test in names.items() if name.startswith("test_")]
    assert len(examples) == 5
    for test in examples:
        test(sk6812_sim)
