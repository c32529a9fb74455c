"""Private. The limits of the named parts. `variants` loads this when a strip names one.

docs/variants.md names each sheet, and says what was chosen where sheets disagree.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The table is text, as dicts would keep over twice the heap. A row has the names and then these
# columns. A cell that is "=" or missing is as for the variant `any`.
_COLUMNS = (
    "order",
    "t0h_ns",
    "t0l_ns",
    "t1h_ns",
    "t1l_ns",
    "period_ns",
    "reset_us",
    "channel_ma",  # One figure stands for all four.
    "idle_ma",
    "supply_v",
    "vih_v",
    "preferred",  # Release 0.1.0 gave these parts the pulses of `any`. They keep its reset too.
)
# In a row, "*" stands for these five cells, which Worldsemi's present sheets share.
_WORLDSEMI = "220,380 580,1000 580,1000 580,1000 1250,2000"
# Where a sheet leaves a low open, the top is 20 us, as a longer one may be read as a reset.
_TABLE = (
    "any;"
    # The three older sheets, whose tables agree.
    "SK6812,SK6812MINI,SK6812B-3535 "
    "= 150,450 750,1050 450,750 450,750 650,1850 80 12.3,12.3,12.3,16.5 = 3.5,5.5 3.4;"
    "SK6812RGBWP8-BW-A RGBW = 800,20000 620,1000 200,20000 1200,40000 200 8,8,8,16.5 0.29;"
    "SK6812MINI-KA-HV RGB = 800,20000 650,1000 200,20000 1200,40000 200 9,9,9,16.5 0.21 9,14 2.3;"
    # White dies only. This is where its sheet and the older ones overlap.
    "SK6812W WWW 200,350 750,1050 550,750 = 900,1850 80 12 0.3 3.5,5.5;"
    # Where Rev. 01 and Rev. 03 overlap. Neither says which byte lights which die; users do.
    "SK6812WWA CAW = = 580,750 = = 80 12;"
    # The usual RGBW strip may hold either generation of chip. This is where the older sheets and
    # the P8's overlap.
    "SK6812RGBW GRBW = = 620,750 = = 200 10.9,8.1,8,16.5 0.29;"
    # Rev. 02.
    "SK6812MINI-E = = 800,20000 580,1000 200,20000 1200,40000 = 12,12,12,16.5 = = = any;"
    # No sheet of these packages was at hand.
    "SK6812SIDE,SK6812SIDE-A,SK6812MINI-HS,SK6812-EC20,SK6812D-EC3210R,SK6805-EC15,SK6805-2427;"
    # The sheets of 2012 and of May 2013.
    "WS2812 = 200,500 650,950 550,850 = 650,1850 = = = = = any;"
    "WS2812B = 250,550 700,1000 650,950 300,600 650,1850 = = = = = any;"
    # V6.1, which gives no period.
    "WS2812B-V5 = * = 12 0.6 3.7,5.3 3.15;"
    # Where V2.1 and the high-speed mode of the first sheet overlap.
    "WS2811 RGB 220,380 850,1000 580,750 580,800 1250,2000 = 18.5 0.3 3.5,5.7;"
    # The first sheet's low-speed mode, in the order of MicroPython's `NeoPixel(timing=0)`.
    "WS2811-400kHz = 350,650 1850,2150 1050,1350 1150,1450 2200,2800 50 18.5;"
    # WS2813B-V5/W V6.0, with the longer reset and the higher current of the sheet of 2016.
    "WS2813 = * 300 18 0.6 3.7,5.3;"
    # V1.4 of each.
    "WS2814 RGBW * = 17.5 = 3.7,5.3;"
    "WS2814A WRGB * = 17.5 = 3.7,5.3;"
    # V0.3. Its W1 is the warm die in WLED and NeoPixelBus.
    "WS2805 RGBWC * = 14 0.6 3.5,5.7;"
    # WS2815B V2.2, with the higher currents of WS2815 V1.0.
    "WS2815 = 220,380 900,5000 580,840 600,5000 1250,5840 = 15 2.1 9.5,13.5"
)


def names() -> "list[str]":
    return [name for row in _TABLE.split(";") for name in row.split()[0].split(",")]


def find(wanted: object) -> "tuple[str, dict[str, Any]]":
    """The proper name and the limits of a part, whatever the letter case and hyphens."""
    key = str(wanted).upper().replace("-", "")
    for row in _TABLE.split(";"):
        for name in row.split(" ", 1)[0].split(","):
            if name.upper().replace("-", "") == key:
                limits: "dict[str, Any]" = {}
                for column, cell in zip(_COLUMNS, row.replace("*", _WORLDSEMI).split()[1:]):
                    if cell != "=":
                        limits[column] = _value(column, cell)
                return name, limits
    from ._base.errors import bad_variant

    raise bad_variant(wanted, names())


def _value(column: str, cell: str) -> "Any":
    if cell.isalpha():
        return cell
    numbers = tuple(map(int if column[-3:] in ("_ns", "_us") else float, cell.split(",")))
    if len(numbers) > 1:
        return numbers
    return numbers * 4 if column == "channel_ma" else numbers[0]
