"""Every command explains itself."""

import pytest
import typer

from caltrack_duck.cli import application
from tests.package.surface import commands

COMMANDS = dict(commands(typer.main.get_command(application())))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_of_a_command_names_each_of_its_flags(cli, name):
    code, output, errors = cli(*name.split(), "--help")
    assert (code, errors) == (0, "")
    assert output.startswith(f"Usage: caltrack-duck {name}")
    if "--help-all" in output:
        assert len(output.splitlines()) < 60
        output = cli(*name.split(), "--help-all")[1]
    flags = [each.opts[0] for each in COMMANDS[name].params if each.param_type_name == "option"]
    assert [flag for flag in flags if flag not in output] == []


@pytest.mark.parametrize("group", sorted({tuple(name.split()[:-1]) for name in COMMANDS}))
def test_the_help_of_a_group_names_its_commands(cli, group):
    code, output, _ = cli(*group, "--help")
    assert code == 0
    assert all(name.split()[-1] in output for name in COMMANDS if tuple(name.split()[:-1]) == group)
