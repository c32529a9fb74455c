"""Gamma and the power limit on CircuitPython, where ulab's arithmetic replaces the loops."""

import sys

import numpy as np
import pytest

from support.effort import THOROUGH
from support.light import P8, p8_current_ma, simulated_bench

PLATFORM = "circuitpython-rp2040"
VALUES = np.arange(256)
GAMMAS = [0.1, 0.9, 1.01, 1.1, 1.8, 2, 2.2, 2.499, 2.5, 2.8, 3, 3.01, 5, 10]
GAMMAS += list(np.arange(1.11, 5, 0.005 if THOROUGH else 0.05))


@pytest.fixture
def bench():
    with simulated_bench(PLATFORM) as bench:
        yield bench


def exact(values, gamma, brightness=1):
    return np.round(255 * brightness * (np.asarray(values) / 255) ** gamma)


def noise(count, channels):
    return np.random.default_rng(count).integers(0, 256, (count, channels))


def ramp(bench, **options):
    """A strip with every value, and a function for their levels. To save time, it sends none."""
    strip = bench.lit(np.resize(VALUES, (96, 3)), order="RGB", **options)

    def levels():
        wire = bytearray(96 * 3)
        strip._output.current.render(wire, strip._buffer)
        return np.array(wire[:256], int)

    return strip, levels


def test_any_gamma_rises_from_black_to_full_within_two_steps_of_exact(bench):
    strip, levels = ramp(bench)
    for gamma in GAMMAS:
        strip.gamma = float(gamma)
        for brightness in (1, 0.93, 0.4, 0.02):
            strip.brightness = brightness
            found, wanted = levels(), exact(VALUES, gamma, brightness)
            errors, case = abs(found - wanted), (gamma, brightness)
            assert errors.max() <= 2 and errors[:64].max() <= 1, case
            assert found[0] == 0 and np.diff(found).min() >= 0, case
            assert brightness < 1 or found[255] == 255, case


@pytest.mark.parametrize("gamma", [1.8, 2.2, 2.5, 2.8])
def test_the_first_lit_value_is_near_that_of_the_exact_curve(bench, gamma):
    _, levels = ramp(bench, gamma=gamma)
    assert abs(np.flatnonzero(levels())[0] - np.flatnonzero(exact(VALUES, gamma))[0]) <= 3


def test_no_pixel_brightens_during_a_fade_to_black(bench):
    strip, levels = ramp(bench, gamma=2.2)
    frames = []
    for strip.level in np.linspace(1, 0, 200).tolist():
        frames.append(levels())
    assert np.diff(frames, axis=0).max() == 0 and not frames[-1].any()


@pytest.mark.parametrize(("count", "order"), [(48, "GRB"), (257, "BRG"), (531, "WBGR")])
def test_a_byte_gets_the_same_level_in_any_place_of_any_strip(bench, count, order):
    _, levels = ramp(bench, pin=3, gamma=2.2, brightness=0.7)
    pixels = noise(count, len(order))
    found = bench.send(pixels, order=order, gamma=2.2, brightness=0.7)
    assert (found == levels()[pixels]).all()
    assert "sk6812._output.circuitpython_gamma" in sys.modules


def test_a_short_strip_has_the_exact_curve_and_loads_no_more_code(bench):
    pixels = noise(47, 3)
    assert (bench.send(pixels, gamma=2.2) == exact(pixels, 2.2)).all()
    assert "sk6812._output.circuitpython_deferred" not in sys.modules


def test_a_strip_goes_back_and_forth_between_a_gamma_and_none(bench):
    strip, levels = ramp(bench, brightness=0.5)
    for strip.gamma in (2.2, 1, 2.8, 0.5, 1):
        assert abs(levels() - exact(VALUES, strip.gamma, 0.5)).max() <= 2


def test_scratch_memory_does_not_grow_with_the_strips(bench):
    for pin, count in enumerate((100, 1024, 300)):
        bench.send(noise(count, 4), pin=pin, order="GRBW", gamma=2.2, max_ma=3 * count)
    buffers = sys.modules["sk6812._kernels.rows_circuitpython"]._buffers
    assert sum(map(len, buffers)) < 8500


def test_without_room_for_scratch_memory_the_plain_loops_serve(bench, monkeypatch):
    from sk6812._kernels import rows_circuitpython

    def no_room(size=0):
        if size:
            raise MemoryError
        return bytearray()

    monkeypatch.setattr(rows_circuitpython, "bytearray", no_room, raising=False)
    pixels = noise(60, 4)
    strip = bench.lit(pixels, variant=P8, gamma=2.2)
    assert abs(bench.show(strip) - 255 * (pixels / 255) ** 2.2).max() < 0.51
    strip.max_ma = 200
    assert 199 < p8_current_ma(bench.show(strip)) <= 200


def test_the_table_takes_over_when_rows_no_longer_fit(bench, monkeypatch):
    def no_room(*arguments):
        raise MemoryError

    pixels = noise(60, 4)
    strip = bench.lit(pixels, variant=P8, gamma=2.2)
    bench.show(strip)
    monkeypatch.setattr(sys.modules["sk6812._output.circuitpython_gamma"], "workspace", no_room)
    assert abs(bench.show(strip) - 255 * (pixels / 255) ** 2.2).max() < 0.51


def test_a_heap_that_is_tight_by_the_first_frame_is_spared_code_and_rows(bench, monkeypatch):
    pixels = noise(60, 4)
    strip = bench.lit(pixels, variant=P8, gamma=2.2, max_ma=9999)
    from sk6812._kernels import room_circuitpython

    monkeypatch.setattr(room_circuitpython.gc, "mem_free", lambda: 20_000)
    assert abs(bench.show(strip) - 255 * (pixels / 255) ** 2.2).max() < 0.51
    strip.max_ma = 200
    assert 199 < p8_current_ma(bench.show(strip)) <= 200
    assert "sk6812._kernels.rows_circuitpython" not in sys.modules


def limited_frames(platform, count, order):
    pixels = noise(count, 4)
    pixels[::5], pixels[1::7] = 0, 255
    with simulated_bench(platform) as bench:
        strip = bench.lit(pixels, variant=P8, order=order)
        frames = []
        for per_pixel_ma in (0.29, 0.3, 15, 50):
            strip.max_ma = per_pixel_ma * count
            frames.append((bench.wire(strip), round(strip.current_ma, 2)))
        return frames


@pytest.mark.parametrize(
    ("count", "order"), [(23, "GRBW"), (24, "GRBW"), (256, "WBGR"), (257, "GRBW"), (530, "RGBW")]
)
def test_the_limit_gives_the_same_bytes_as_on_micropython(count, order):
    assert limited_frames(PLATFORM, count, order) == limited_frames("rp2040", count, order)


@pytest.mark.parametrize("options", [{}, {"dither": True}, {"white": "exact"}])
def test_a_frame_with_a_gamma_just_fits_its_budget(bench, options):
    strip = bench.lit(noise(300, 4), variant=P8, gamma=2.2, brightness=0.8, **options)
    for strip.max_ma in (90, 500, 2000):
        assert strip.max_ma - 0.5 < p8_current_ma(bench.show(strip)) <= strip.max_ma


def test_strips_of_two_lengths_share_a_supply(bench):
    from sk6812.power import Supply

    options = {"variant": P8, "gamma": 2.2, "max_ma": Supply(900)}
    strips = [bench.lit(noise(count, 4), pin=pin, **options) for pin, count in ((2, 90), (3, 300))]
    for strip in strips:
        bench.show(strip)
    assert 899 < sum(p8_current_ma(bench.last(strip)) for strip in strips) <= 900


def test_runs_take_a_gamma_and_a_limit(bench):
    pixels = noise(130, 3)
    strip = bench.lit(pixels, order=[("RGB", 60), ("BGR", 70)], gamma=2.2)
    wanted = exact(np.vstack([pixels[:60], pixels[60:, ::-1]]), 2.2).ravel()
    assert abs(list(bench.wire(strip)) - wanted).max() <= 2
    strip.max_ma = 630
    # 1 mA for each idle pixel, and 20 for each channel at full level.
    assert 629 < 130 + sum(bench.wire(strip)) * 20 / 255 <= 630


def test_lanes_take_a_gamma_and_a_limit(bench):
    from sk6812.parallel import Parallel

    pixels, probes = noise(345, 3), [bench.sim.watch(pin) for pin in (2, 3, 4)]
    lengths = 260, 5, 80
    lanes = Parallel(2, 3, lengths, order="RGB", gamma=2.2)
    lanes.load(pixels.astype(np.uint8).tobytes())

    def shown():
        lanes.show()
        lanes.wait()
        return [byte for i in range(3) for byte in probes[i].frames[-1][: 3 * lengths[i]]]

    assert abs(shown() - exact(pixels, 2.2).ravel()).max() <= 2
    lanes.max_ma = 1345
    assert 1344 < 345 + sum(shown()) * 20 / 255 <= 1345


def test_a_ulab_that_copies_overlapping_operands_is_not_trusted_with_the_limit(bench, monkeypatch):
    from ulab import numpy

    monkeypatch.setattr(numpy.ndarray, "__iadd__", np.ndarray.__iadd__)
    frame = bench.send(noise(60, 4), variant=P8, max_ma=200)
    assert 199 < p8_current_ma(frame) <= 200


def test_the_twin_has_every_loop_of_the_plain_kernel(bench):
    from sk6812._kernels import light, light_circuitpython

    loops = {name for name in dir(light) if name[0] != "_" and callable(getattr(light, name))}
    assert loops - {"const"} <= set(dir(light_circuitpython))
