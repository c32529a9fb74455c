"""Why the virtual chip cannot go on."""

from ...errors import ToolError


class ChipError(ToolError):
    """The firmware has crashed, or has asked for more than is modeled."""


class NotModeledError(ChipError):
    def __init__(self, what: str) -> None:
        super().__init__(f"the program uses {what}, which the virtual ESP32-C3 does not have")
