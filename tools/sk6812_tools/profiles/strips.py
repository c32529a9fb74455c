"""Validates one `[strips.NAME]` table."""

from typing import Any

from sk6812 import variants
from sk6812.host import BACKENDS, OPTION_DEFAULTS, check_option, inverting_backend, runs_of

from . import values
from .boards import Board
from .glitches import fits_spi
from .model import ONBOARD, StripSpec
from .values import Where

_MOST_PIXELS = 65_535
_MOST_LANES = 26
_SLOWEST_NS = 10_000
_FLAGS = [name for name, default in OPTION_DEFAULTS.items() if isinstance(default, bool)]
_KEYS = (
    *("pin", "pins", "lanes", "count", "variant", "order", "backend", "invert"),
    *("power_pin", "power_active_high", "supply", *OPTION_DEFAULTS),
)
_PULSES = ("t0h_ns", "t0l_ns", "t1h_ns", "t1l_ns")
_VARIANT_KEYS = (
    *("name", *_PULSES, "period_ns", "reset_us", "order"),
    *("channel_ma", "idle_ma", "supply_v", "vih_v", "white_k"),
)


def _variant(value: object, where: Where) -> str | dict[str, Any]:
    if not isinstance(value, dict):
        return values.choice(value, where, variants.names(), "variant")
    fields: dict[str, Any] = {"name": "custom"}
    for key, item in values.table(value, where, _VARIANT_KEYS, required=_PULSES).items():
        if key in ("name", "order"):
            fields[key] = values.text(item, where / key)
        elif key in ("reset_us", "idle_ma", "vih_v"):
            fields[key] = values.number(item, where / key)
        else:
            numbers = [values.number(part, where / key) for part in values.items(item, where / key)]
            # TOML has no None, so a limit with an open top is a list of one.
            open_top = key.endswith("_ns") and len(numbers) == 1
            fields[key] = (*numbers, None) if open_top else tuple(numbers)
    with where.checking():
        variants.Variant(**fields)
    # The search for a timing grows with the period. The slowest parts have one of 2,500 ns.
    for key in (*_PULSES, "period_ns"):
        if key in fields and fields[key][0] > _SLOWEST_NS:
            raise (where / key).error(f"the least is {fields[key][0]}; use up to {_SLOWEST_NS} ns")
    return fields


def _run(value: object, where: Where) -> tuple[str, int]:
    """A pair, or a table with `order` and `count`."""
    if isinstance(value, dict):
        fields = values.table(value, where, ("order", "count"), required=("order", "count"))
        value = [fields["order"], fields["count"]]
    if not (isinstance(value, list) and len(value) == 2):
        raise where.error(f'{values.show(value)} is no run; write [["GRB", 1], ["GRBW", 29]]')
    return values.text(value[0], where), values.integer(value[1], where)


def _order(value: object, where: Where) -> Any:
    runs = [_run(run, where) for run in value] if isinstance(value, list) else None
    order = values.text(value, where) if runs is None else runs
    if runs is None and ":" in order:  # As the commands take them.
        raise where.error('in a profile, write runs as [["GRB", 1], ["GRBW", 29]]')
    with where.checking():
        return variants.check_order(order)


def _check_order(strip: StripSpec, where: Where) -> None:
    with where.checking():
        runs_of(strip.order, strip.count)
    if strip.parallel and not strip.is_plain:
        raise where.error("lanes take one order of RGB or RGBW; give each pin its own strip")


def _pins(fields: dict[str, Any], board: Board, where: Where) -> tuple[int, ...]:
    if "pins" in fields:
        if "pin" in fields or "lanes" in fields:
            raise (where / "pins").error("give either pins, or pin with lanes; remove one")
        written = values.items(fields["pins"], where / "pins")
        if not 1 <= len(written) <= _MOST_LANES:
            raise (where / "pins").error(f"{len(written)} pins; list 1 to {_MOST_LANES}")
        return tuple(board.output_pin(pin, where / "pins") for pin in written)
    if "pin" not in fields:
        raise (where / "pin").error(f'missing; add a line such as pin = "GP{board.suggested_pin}"')
    if isinstance(fields["pin"], list):
        raise (where / "pin").error("takes one pin; for several lanes write pins = [...]")
    first = board.output_pin(fields["pin"], where / "pin")
    lanes = values.integer(fields.get("lanes", 1), where / "lanes", 1, _MOST_LANES)
    later = range(first + 1, first + lanes)
    return (first, *(board.output_pin(f"GP{pin}", where / "lanes") for pin in later))


def _counts(value: object, lanes: int, where: Where) -> tuple[int, ...]:
    counts = value if isinstance(value, list) else [value] * lanes
    if len(counts) != lanes:
        raise where.error(f"{len(counts)} lengths for {lanes} lane(s); give one for each")
    lengths = tuple(values.integer(count, where, 1, _MOST_PIXELS) for count in counts)
    if sum(lengths) > _MOST_PIXELS:
        raise where.error(f"{sum(lengths)} pixels in all; the most is {_MOST_PIXELS}")
    return lengths


def _plain(value: object, where: Where) -> object:
    """Text, a number or a tuple of numbers."""
    found = values.loose(value)
    if isinstance(found, str):
        return found.lower()
    if isinstance(found, tuple):
        return tuple(values.number(item, where) for item in found)
    return values.number(found, where)


def _backend(value: object, board: Board, where: Where) -> str:
    name = values.choice(value, where, BACKENDS, "backend")
    if name == "pio" and not board.state_machines:
        raise where.error(f"an {board.chip} has no PIO; remove this line")
    return name


def _check_output(strip: StripSpec, where: Where) -> None:
    for key in OPTION_DEFAULTS:
        if key in strip.options:
            with (where / key).checking():
                check_option(key, strip.options[key], strip.variant, strip.channels, strip.count)


def _options(fields: dict[str, Any], board: Board, where: Where) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if "variant" in fields:
        options["variant"] = _variant(fields["variant"], where / "variant")
    if "order" in fields:
        options["order"] = _order(fields["order"], where / "order")
    if "backend" in fields:
        options["backend"] = _backend(fields["backend"], board, where / "backend")
    if "invert" in fields and values.flag(fields["invert"], where / "invert"):
        options["invert"] = True
        with (where / "invert").checking():
            backend = inverting_backend(options.get("backend"), "micropython", board.chip)
        if backend == "spi":  # Named, so that a plan and the count of buses reckon with it.
            options["backend"] = backend
    if "supply" in fields:
        if "max_ma" in fields:
            raise (where / "supply").error("a supply has its own max_ma; remove the strip's")
        options["supply"] = values.fold(values.text(fields["supply"], where / "supply"))
    if "power_pin" in fields:
        options["power_pin"] = board.output_pin(fields["power_pin"], where / "power_pin")
    if "power_active_high" in fields:
        place = where / "power_active_high"
        if "power_pin" not in fields:
            raise place.error("has no pin to act on; add power_pin")
        options["power_active_high"] = values.flag(fields["power_active_high"], place)
    for key in OPTION_DEFAULTS:
        if key in fields:
            read = values.flag if key in _FLAGS else _plain
            options[key] = read(fields[key], where / key)
    return options


def read_strip(name: str, table: object, board: Board, where: Where) -> StripSpec:
    fields = values.table(table, where, _KEYS)
    if name == ONBOARD and board.onboard and not {"pin", "pins", "lanes"} & fields.keys():
        own = {key: f"GP{pin}" for key, pin in board.onboard.items() if key.endswith("pin")}
        fields = board.onboard | own | fields
        board = board.with_onboard_pins()
    pins = _pins(fields, board, where)
    parallel = "pins" in fields or "lanes" in fields
    if parallel and not board.state_machines:
        raise (where / ("pins" if "pins" in fields else "lanes")).error(
            f"lanes need the PIO of an RP2040 or RP2350, not an {board.chip}; "
            "give each pin its own strip"
        )
    if "count" not in fields:
        raise (where / "count").error("missing; add the number of pixels, such as count = 60")
    counts = _counts(fields["count"], len(pins), where / "count")
    strip = StripSpec(name, pins, counts, parallel, _options(fields, board, where))
    if parallel and strip.options.get("backend", "pio") != "pio":
        raise (where / "backend").error('lanes have only the backend "pio"; remove this line')
    _check_order(strip, where / ("order" if "order" in fields else "variant"))
    _check_output(strip, where)
    if strip.inverted and strip.options.get("backend") == "spi" and not fits_spi(strip, board.chip):
        raise (where / "invert").error(
            f"an {board.chip} inverts only through SPI, which cannot send this strip in one piece; "
            "use fewer pixels, or a level shifter that does not invert"
        )
    return strip
