import ast

import pytest

from sk6812 import Variant, variants
from support.datasheets import EVERY_VARIANT, NO_SHEET


def test_the_built_in_names_are_those_of_the_design():
    assert sorted(variants.names()) == sorted(EVERY_VARIANT)


@pytest.mark.parametrize(("name", "promise"), EVERY_VARIANT.items())
def test_limits_are_where_a_variants_sheets_overlap(name, promise):
    variant = variants.get(name)
    for pulse in ("t0h", "t0l", "t1h", "t1l"):
        windows = [getattr(sheet, pulse) for sheet in promise.sheets]
        overlap = max(least for least, _ in windows), min(most for _, most in windows)
        assert getattr(variant, pulse + "_ns") == overlap
    assert variant.period_ns[0] == max(sheet.period[0] for sheet in promise.sheets)
    assert (variant.name, variant.order, variant.reset_us) == (
        name,
        promise.order,
        promise.reset_us,
    )


def test_currents_and_supplies_are_the_sheets():
    p8, hv = variants.get("SK6812RGBWP8-BW-A"), variants.get("SK6812MINI-KA-HV")
    assert (p8.channel_ma, p8.idle_ma, p8.supply_v) == ((8, 8, 8, 16.5), 0.29, (3.7, 5.5))
    assert (hv.channel_ma[:3], hv.idle_ma, hv.supply_v) == ((9, 9, 9), 0.21, (9, 14))
    assert (p8.vih_v, hv.vih_v, variants.get("SK6812MINI").vih_v) == (3.5, 2.3, 3.4)


@pytest.mark.parametrize(
    ("name", "channel_ma", "idle_ma", "supply_v", "vih_v"),
    [
        ("SK6812W", 12, 0.3, (3.5, 5.5), 3.5),
        ("SK6812WWA", 12, 1, (3.7, 5.5), 3.5),
        ("WS2805", 14, 0.6, (3.5, 5.7), 3.5),
        ("WS2811", 18.5, 0.3, (3.5, 5.7), 3.5),
        ("WS2812B-V5", 12, 0.6, (3.7, 5.3), 3.15),
        ("WS2813", 18, 0.6, (3.7, 5.3), 3.5),
        ("WS2814", 17.5, 1, (3.7, 5.3), 3.5),
        ("WS2814A", 17.5, 1, (3.7, 5.3), 3.5),
        ("WS2815", 15, 2.1, (9.5, 13.5), 3.5),
    ],
)
def test_parts_with_one_current_have_their_sheets(name, channel_ma, idle_ma, supply_v, vih_v):
    part = variants.get(name)
    assert (part.channel_ma, part.idle_ma) == ((channel_ma,) * 4, idle_ma)
    assert (part.supply_v, part.vih_v) == (supply_v, vih_v)


def test_the_wwas_dies_are_inside_the_ranges_of_its_sheets():
    amber_k, warm_k, cool_k = variants.get("SK6812WWA").white_k
    assert 1800 <= amber_k <= 2000 and 2700 <= warm_k <= 3000 and 6000 <= cool_k <= 7000


@pytest.mark.parametrize("name", NO_SHEET)
def test_a_package_with_no_sheet_is_as_any(name):
    assert vars(variants.get(name)) == vars(variants.get("any")) | {"name": name}


def test_every_row_of_the_table_passes_the_checks_of_a_users_variant():
    for name in variants.names():
        limits = vars(variants.get(name))
        limits.pop("_preferred", None)
        assert vars(Variant(**limits)) == limits


def test_micropython_reads_the_table_as_the_host_does(unix_port):
    shown = "v.name, v.order, v.t0h_ns, v.t1l_ns, v.period_ns, v.reset_us, v.channel_ma, v.vih_v"
    printed = unix_port.run(
        "from sk6812 import variants\n"
        f"print([({shown}) for v in map(variants.get, variants.names())])"
    )
    parts = map(variants.get, variants.names())
    assert ast.literal_eval(printed) == [eval(shown, {"v": part}) for part in parts]


@pytest.mark.parametrize("spelling", ["sk6812mini-ka-hv", "SK6812MINIKAHV", "Sk6812-Mini-KaHv"])
def test_names_match_in_any_case_with_or_without_hyphens(spelling):
    assert variants.get(spelling).name == "SK6812MINI-KA-HV"


@pytest.mark.parametrize(
    ("name", "kind"),
    [("SK6813", ValueError), ("", ValueError), ("RGB", ValueError), (5, TypeError)],
)
def test_an_unknown_name_lists_the_known_ones(name, kind):
    with pytest.raises(kind, match=r"unknown variant .*SK6812RGBW"):
        variants.get(name)


def test_changing_one_variant_object_changes_no_other():
    variants.get("any").reset_us = 1
    assert variants.get("any").reset_us == 280


def test_a_users_variant_takes_what_it_omits_from_any():
    variant = Variant("mine", order="wrgb", t1h_ns=[580, None], channel_ma=(5, 6, 7))
    assert (variant.order, variant.t1h_ns, variant.t0h_ns) == ("WRGB", (580, 20_000), (200, 400))
    assert variant.channel_ma == (5, 6, 7, 7)
    assert variants.get(variant) is variant


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"t0h_ns": (400, 200)}, r"t0h_ns must be \(least, most\)"),
        ({"t0h_ns": 300}, "t0h_ns must be"),
        ({"t1h_ns": (0.6, 0.9)}, "in whole ns"),
        ({"reset_us": 0}, "reset_us must be"),
        ({"channel_ma": (1, 2)}, "3 or 4 currents"),
        ({"idle_ma": float("nan")}, "idle_ma must be"),
        ({"supply_v": (5, 3)}, "in volts"),
        ({"order": "RGBB"}, "must arrange RGB or RGBW"),
        ({"t0h": (200, 400)}, "unknown limit 't0h'; use t0h_ns"),
    ],
)
def test_a_bad_limit_is_named(limits, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Variant("mine", **limits)
