"""Failures that the command line reports as a message and an exit code."""

import importlib
from types import ModuleType


class ToolError(Exception):
    """The job could not be done. The message names the cause and the remedy."""

    exit_code = 1


class InputError(ToolError):
    """The user's arguments or files are at fault."""

    exit_code = 2


def require(module: str, extra: str) -> ModuleType:
    """Imports `module`, or says which extra of this package brings it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise InputError(
            f"this needs {error.name}, from the '{extra}' extra: "
            f'run pip install ".[{extra}]" in the sk6812 folder'
        ) from None
