"""Private. The wording of the driver's errors.

Callers import this only when they are about to raise, so that the text costs no RAM until then.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ENOMEM = 12


def bad_variant(variant: object, known: "list[str]") -> Exception:
    kind = ValueError if isinstance(variant, str) else TypeError
    return kind(f"unknown variant {variant!r}; use one of " + ", ".join(known))


def bad_order(order: object) -> Exception:
    kind = ValueError if isinstance(order, str) else TypeError
    hint = ""
    if isinstance(order, str) and (len(order) > 4 or order.upper().strip("RGB")):
        hint = "; or be W, WWW, or arrange WCA or RGBWC (W is warm, C cool and A amber)"
    return kind(f"order {order!r} must arrange RGB or RGBW, such as 'GRB'{hint}")


def bad_count(count: object) -> Exception:
    if isinstance(count, int):
        return ValueError(f"count {count} out of range; use 1 to 65535")
    return TypeError(f"count must be a whole number of pixels, not {count!r}")


def unknown_option(name: str, known: "Any") -> Exception:
    return TypeError(f"unknown option '{name}'; use " + ", ".join(sorted(known)))


def no_leds() -> Exception:
    return OSError(
        "no LEDs on this computer; try the script with: sk6812 run SCRIPT"
        " (a Raspberry Pi needs Adafruit-Blinka)"
    )


def left_out(what: object) -> Exception:
    return ImportError(f"{what}; deploy without --minimal, or install the mip package with it")


def refuse_left_out(module: str) -> None:
    """`deploy --minimal` writes a call of this in place of each import that would fail."""
    raise left_out(f"{module} is not on this board")


def no_pin(pin: object) -> Exception:
    if isinstance(pin, (int, str)) and not isinstance(pin, bool):
        return ValueError(f"this board has no pin {pin}; use a GPIO number")
    return TypeError("pin must be a GPIO number or a Pin")


def bad_pin(pin: object) -> Exception:
    return ValueError(f"PIO cannot reach {pin}; use a GPIO pin, and MicroPython 1.27 above 31")


def no_memory(count: int, size: int) -> Exception:
    return MemoryError(f"{count} pixels need {size} bytes of heap; use fewer, or del an old strip")


def no_channel() -> Exception:
    return OSError("no DMA channel is free; deinit() a strip or close() a DMA")


def no_machine(cause: "OSError | None", gpio: int) -> Exception:
    if cause is None:
        return OSError(
            "no PIO state machine is free; deinit() a strip, or use Parallel on neighboring pins"
        )
    if cause.errno == _ENOMEM:
        return OSError("PIO program space is full; remove a program, or use fewer variants")
    return OSError(f"no free PIO block reaches GPIO {gpio}; create this strip first")


def closed() -> Exception:
    return ValueError("this strip was deinitialized or replaced; create a new one")


def fixed_channels() -> Exception:
    return AttributeError("channels cannot be changed; create a new strip with another order")


def bad_data(pixels: "Any", size: int, offset: object) -> Exception:
    channels = pixels._channels
    if not isinstance(offset, int):
        return TypeError("offset must be a whole number of pixels")
    if size % channels:
        return ValueError(f"{size} bytes are no whole pixels; give {channels} for each")
    return IndexError(f"{size // channels} pixels from {offset} do not fit in {len(pixels)}")
