"""What a conversion is asked for, and what it gives."""

from dataclasses import dataclass, fields

from ..errors import InputError

FITS = ("contain", "cover", "stretch")


class ConvertError(InputError):
    """A fault of a file or an option. The message does not name the file.

    It has each option in backticks, as a profile and the command line spell them differently.
    """


@dataclass(frozen=True)
class Options:
    """The user's choices, which docs/clips.md describes. None leaves one to the conversion."""

    fit: str | None = None
    start_channel: int | None = None
    channels: int | None = None
    wire_order: bool | None = None
    from_ms: int | None = None
    to_ms: int | None = None

    def allow_only(self, names: tuple[str, ...], kind: str) -> None:
        """Refuses the other options, which mean nothing to this `kind` of file."""
        for option in fields(self):
            if option.name not in names and getattr(self, option.name) is not None:
                raise ConvertError(f"`{option.name}` means nothing to {kind}; remove it")

    def part(self, length_ms: int) -> tuple[int, int]:
        """When the wanted part begins and ends, in a file that lasts `length_ms`."""
        from_ms = self.from_ms or 0
        if from_ms >= length_ms:
            raise ConvertError(
                f"it lasts {length_ms:,} ms, so `from_ms` {from_ms:,} is past its end; lower it"
            )
        if self.to_ms is None:
            return from_ms, length_ms
        if self.to_ms <= from_ms:
            raise ConvertError(f"`to_ms` {self.to_ms:,} leaves nothing; put it after `from_ms`")
        return from_ms, min(self.to_ms, length_ms)


@dataclass(frozen=True)
class Converted:
    """A clip's file. `frame_times_ms` has each time that a frame lasts, and is empty for a still.

    `doubts` are warnings, written as a `ConvertError`'s message is.
    """

    data: bytes
    frame_times_ms: frozenset[int]
    doubts: tuple[str, ...] = ()
