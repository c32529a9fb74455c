"""The output stage on real firmware, from the bytes that leave the pin."""

import ast

import numpy as np
import pytest

from support.board import on_firmware, only
from support.firmware import shared_pico
from support.light import P8, light, p8_current_ma, rows

DIM = [(value, 255 - value, value // 3, 5 * value % 256) for value in range(0, 256, 17)]
SHOW = "strip.show(); strip.wait()"
LIMITED = [
    ((0, 0, 0, 255), ""),
    ((255, 255, 255), "strip.white = 'exact'"),
    ((250, 3, 100, 201), "strip.dither = strip.keep_lit = True"),
]


def check_limit(run, probe):
    run(f"strip = Strip(2, 50, variant='{P8}', max_ma=500)")
    for color, change in LIMITED:
        probe.clear()
        estimate = run(f"{change}\nstrip.fill({color})\n{SHOW}\nprint(strip.current_ma)")
        (frame,) = probe.frames
        assert 495 <= p8_current_ma(frame) <= 500
        assert float(estimate) == pytest.approx(p8_current_ma(frame), abs=0.01)


def check_dither(run, probe):
    probe.clear()
    run(
        "strip = Strip(2, 16, order='RGBW', dither=True, gamma=2.2, brightness=0.03)\n"
        f"strip[:] = {DIM}\nfor _ in range(16): {SHOW}\n"
        f"strip.fill((128, 128, 128, 128))\nfor _ in range(2): {SHOW}"
    )
    frames = np.array([rows(frame, 4) for frame in probe.frames])
    exact = 255 * 0.03 * (np.array(DIM) / 255) ** 2.2
    assert abs(frames[:16].mean(axis=0) - exact).max() < 1 / 16
    # 1.68 steps: the pixels take turns, so that the strip's light is steady.
    assert {frame.sum() for frame in frames[16:]} == {4 * 27}
    assert len({frame.tobytes() for frame in frames[16:]}) == 2


def check_color(run, probe):
    probe.clear()
    run(
        "strip = Strip(2, 16, order='RGBW', white='exact', white_die='warm')\n"
        f"strip.fill((200, 200, 200))\n{SHOW}\n"
        f"strip.white, strip.correction, strip.level = 'none', 0xFF8040, 0.5\n{SHOW}\n"
        f"strip.level, strip.keep_lit = 0.001, True\n{SHOW}"
    )
    gray, corrected, night = (rows(frame, 4)[0] for frame in probe.frames)
    assert gray[3] == 200 and light(gray, 3000) == pytest.approx([200] * 3, abs=1)
    assert corrected.tolist() == [37, 18, 9, 0]  # A lightness of 50 is 18.4% of white.
    assert night.tolist() == [1, 1, 1, 0]  # The dimmest gray lights all three.


def check_supply(run, probes):
    run(
        "from sk6812.power import Supply\nsupply = Supply(200)\n"
        f"strips = [Strip(pin, 15, variant='{P8}', max_ma=supply) for pin in (3, 4)]\n"
        f"for strip in strips: strip.fill((0, 0, 0, 255)); {SHOW}"
    )
    (alone, dimmed), (second,) = (probe.decode() for probe in probes)
    assert 195 <= p8_current_ma(alone.data) + 15 * 0.29 <= 200
    assert dimmed.end_ns + 200_000 < second.end_ns
    assert all(99 <= p8_current_ma(frame.data) <= 100 for frame in (dimmed, second))


@on_firmware
def test_the_limit_holds_on_micropython(board):
    check_limit(board.run, board.watch(2))


@only("mp1.28")
def test_dithering_color_and_a_supply_work_on_micropython(board):
    probe = board.watch(2)
    check_dither(board.run, probe)
    check_color(board.run, probe)
    check_supply(board.run, [board.watch(3), board.watch(4)])


@pytest.mark.firmware
def test_every_stage_and_layouts_work_on_circuitpython():
    """One test, because importing the library there takes long."""
    pico = shared_pico("cp10")
    pico.exec("from sk6812 import Strip")
    probe = pico.watch(2)
    for check in (check_limit, check_dither, check_color):
        check(pico.exec, probe)
    check_supply(pico.exec, [pico.watch(3), pico.watch(4)])

    # With only the limit on, a loop serves the first length, and a ragged row of ulab's the next.
    for count in (13, 37):
        probe.clear()
        estimate = pico.exec(
            f"strip = Strip(2, {count}, variant='{P8}', order='WBGR', max_ma={30 * count})\n"
            f"strip.fill((255, 254, 3, 255))\n{SHOW}\nprint(strip.current_ma)"
        )
        drawn = p8_current_ma(rows(probe.frames[0], 4)[:, ::-1])
        assert 29.8 * count <= drawn <= 30 * count
        assert float(estimate) == pytest.approx(drawn, abs=0.1)

    probe.clear()
    pico.exec("""
from sk6812.layout import Matrix, Mirrored, Reversed
matrix = Matrix(Mirrored(Reversed(Strip(2, 8, order="RGB"))), 2, 2, serpentine=True)
matrix.fill(0x010101)
matrix[0, 1] = (2, 2, 2)
matrix.row(0)[1:] = [0x030303]
matrix.scroll(0, 0)
matrix.show()
matrix.wait()
import displayio
panel = Matrix(Strip(2, 12, order="RGB"), 4, 3, serpentine=True)
panel.fill_rect(0, 1, 99, 99, 0x040000)
panel.line(-9, -9, 9, 9, 0x050000)
palette = displayio.Palette(1)
palette[0] = 0x060000
panel.blit(displayio.Bitmap(1, 1, 1), 3, 0, palette=palette)
panel.show()
panel.wait()
""")
    assert rows(probe.frames[0], 3)[:, 0].tolist() == [1, 3, 1, 2, 2, 1, 3, 1]
    assert rows(probe.frames[1], 3)[:, 0].tolist() == [5, 0, 0, 6, 4, 4, 5, 4, 4, 4, 5, 4]


@only("mp1.28")
def test_no_stage_allocates_in_show(board):
    probe = board.watch(2)
    board.run("""
        import micropython
        from sk6812.power import Supply
        options = dict(order="GRBW", white="exact", dither=True, keep_lit=True, max_ma=Supply(60))
        first, second = Strip(2, 4, **options), Strip(3, 4, **options)
        alone = Strip(4, 4, max_ma=30)
        def show_all():
            for strip in (first, second, alone):
                strip.fill(0xFFFFFF)
            micropython.heap_lock()
            first.show()
            second.show()
            alone.show()
            micropython.heap_unlock()
        show_all()
    """)
    assert len(probe.frames) == 2  # The second is the one that made room.


@only("mp1.28")
def test_a_timer_may_set_options_while_the_program_does(board):
    probe = board.watch(2)
    board.run("""
        strip = Strip(2, 2, order="RGB", max_ma=999, correction=(1, 1, 1))
        strip.fill((128, 128, 128))
        def interfere(_):
            strip.correction = (1, 0.5, 0)
            strip.show()
        timer = machine.Timer(mode=machine.Timer.ONE_SHOT, period=5, callback=interfere)
        strip.gamma = 2  # Takes 30 ms.
        shown_early = strip.correction
        strip.show()
        strip.wait()
    """)
    assert board.value("shown_early") == (1, 0.5, 0)
    assert probe.frames == [bytes((64, 32, 0)) * 2] * 2


@only("mp1.28")
def test_a_change_that_finds_the_heap_locked_changes_nothing(board):
    printed = board.run("""
        import micropython
        strip = Strip(2, 1, dither=True)
        def change():
            micropython.heap_lock()
            try:
                strip.brightness = 0
            except MemoryError:
                return "refused"
            finally:
                micropython.heap_unlock()
        print((change(), strip.brightness))
    """)
    assert ast.literal_eval(printed) == ("refused", 1.0)
