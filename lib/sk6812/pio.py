"""Private. From a variant's limits and a clock to cycle counts, and on to PIO words."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .variants import Variant

RESET_SLACK_US = 20  # Added to the sheet's reset, which must be exceeded.


def fit(variant: "Variant", clock_hz: int) -> "tuple[int, tuple[int, int, int]] | None":
    """The whole divider and the cycles that give the widest margin, if any are legal.

    A bit is high for the first count, high for the second only if it is a one, and then low.
    Lengths are in ns times kHz, so that a system clock is 10**6 and every board agrees.
    """
    khz = clock_hz // 1000
    least, most = variant.period_ns
    # The top of the range gives way only for a user's slower part.
    least, most = max(least, 1200), min(most, 1250 if least <= 1250 else least + least // 4)
    # Newer chips sold under the old name read a one only above 625 ns.
    long_one = 625 * khz + 1 if min(variant.t1h_ns[1], most - variant.t1l_ns[0]) > 625 else 0
    t0h_least, t0h_most, t0l_least, t0l_most, t1h_least, t1h_most, t1l_least, t1l_most = [
        min(limit, 2 * most) * khz
        for limit in variant.t0h_ns + variant.t0l_ns + variant.t1h_ns + variant.t1l_ns
    ]
    best, best_score = None, (0, -1)
    for ticks in range(-(-least * clock_hz // 10**9), most * clock_hz // 10**9 + 1):
        period = ticks * 1_000_000
        zero_least = max(t0h_least, period - t0l_most)
        zero_most = min(t0h_most, period - t0l_least)
        one_least = max(t1h_least, period - t1l_most)
        one_most = min(t1h_most, period - t1l_least)
        for total in range(4, 49):
            if ticks % total:
                continue
            cycle = period // total
            # Each phase is one instruction of up to 16 cycles. Lanes need 2 for the last.
            first = max(-(-max(one_least, long_one) // cycle), total - 16, 2)
            for one in range(first, min(one_most // cycle, total - 2, 32) + 1):
                zero = (zero_least + zero_most + cycle) // (2 * cycle)
                zero = max(min(zero, one - 1, 16), one - 16, 1)
                zero_margin = min(zero * cycle - zero_least, zero_most - zero * cycle)
                one_margin = min(one * cycle - one_least, one_most - one * cycle)
                score = (min(zero_margin, one_margin), zero_margin + one_margin)
                if score > best_score:
                    best, best_score = (ticks // total, (zero, one - zero, total - one)), score
    return best


def source(words: "tuple[int, ...]", lanes: int) -> "Callable[[], None]":
    """`words` as a function for `rp2.asm_pio`.

    That empties the globals of the function's module while it runs. In a backend's module,
    this would break the `show()` of a callback or of the other core.
    """

    def program() -> None:
        for value in words:
            instruction = word(value)  # type: ignore[name-defined]  # noqa: F821
            if not lanes:
                instruction.side(0)  # Without it, side-set turns optional.

    return program


# Encodings are from the RP2040 datasheet, section 3.4. A delay sits in bit 8 and up.


def strip_program(cycles: "tuple[int, int, int]") -> "tuple[int, ...]":
    """Sends one bit a loop on one side-set pin. Needs autopull; waits for data while low."""
    head, body, tail = cycles
    return (
        0x6021 | tail - 1 << 8,  # 0: out x, 1   side 0
        0x1023 | head - 1 << 8,  # 1: jmp !x, 3  side 1
        0x1000 | body - 1 << 8,  # 2: jmp 0      side 1
        0xA042 | body - 1 << 8,  # 3: nop        side 0
    )


def lanes_program(cycles: "tuple[int, int, int]", width: int) -> "tuple[int, ...]":
    """Takes `width` bits a loop, one for each out pin. Needs autopull; waits while low."""
    head, body, tail = cycles
    return (
        0x6020 | width,  # out x, width
        0xA00B | head - 1 << 8,  # mov pins, !null
        0xA001 | body - 1 << 8,  # mov pins, x
        0xA003 | tail - 2 << 8,  # mov pins, null
    )
