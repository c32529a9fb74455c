import pytest


@pytest.mark.parametrize(
    ("command", "flag"), [((), "--version"), (("run",), "--fast"), (("check",), "--json")]
)
def test_help_shows_no_value_after_a_flag(cli, command, flag):
    outcome = cli(*command, "--help")
    assert outcome.code == 0
    assert flag in outcome.out
    assert "bool" not in outcome.out.lower()
