import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812._pixels import Pixels
from sk6812.stream.adalight import ESCAPE, Decoder
from support import awa_sums
from support.packets import HANDSHAKE, adalight, adalight_header, awa, colors, picture, pieces

FORMS = {
    "Ada": adalight,
    "LedFx": lambda data: adalight(data, exact=True),
    "Awa": awa,
    "AwA": lambda data: awa(data, b"AwA"),
}
every_form = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)


def make(count, width=3):
    strip = Pixels(count, width)
    return strip, Decoder(strip)


def shown(count, parts, width=3):
    strip, decoder = make(count, width)
    return [list(strip) for part in parts if decoder.feed(part, now_ms=0)]


@pytest.mark.parametrize("size", [1, 7, 64, 1000])
def test_a_255_pixel_frame_and_then_a_34_pixel_one_are_both_shown(size):
    long, short = picture(255), picture(34, seed=1)
    parts = pieces(adalight(long), size) + pieces(adalight(short), size)
    assert shown(34, parts) == [colors(long)[:34], colors(short)]


@every_form
def test_a_frame_may_be_split_at_any_byte(form):
    first, second = picture(12), picture(12, seed=1)
    for at in range(len(form(first))):
        parts = [part for data in (first, second) for part in (form(data)[:at], form(data)[at:])]
        assert shown(12, parts) == [colors(first), colors(second)]


@every_form
def test_after_a_frame_cut_at_any_byte_the_next_is_shown(form):
    cut, whole = form(picture(12)), picture(12, seed=1)
    for at in range(len(cut)):
        assert shown(12, [cut[:at], form(whole)]) == [colors(whole)]
        assert shown(12, pieces(cut[:at] + form(whole), 1))[-1] == colors(whole)


def test_a_cut_frame_of_any_length_is_given_up_after_half_a_second():
    strip, decoder = make(12)
    assert not decoder.feed(adalight(picture(5000))[:20], now_ms=0)
    assert not decoder.poll(400)
    assert decoder.feed(adalight(b"abc"), now_ms=500)
    assert list(strip) == colors(b"abc" + bytes(33))
    assert decoder.dropped == 1


@every_form
@pytest.mark.parametrize(
    "inside", [b"\x03" * 30, b"\r\n\x04", b"AdaAdaAwa", adalight_header(500), ESCAPE[:12]]
)
def test_pixels_may_hold_control_bytes_and_headers(form, inside):
    data = (b"x" + inside + picture(20))[:60]
    strip, decoder = make(20)
    assert decoder.feed(form(data))
    assert (list(strip), decoder.escaped, decoder.dropped) == (colors(data), False, 0)


@given(st.binary(max_size=40), st.integers(1, 80))
def test_noise_before_a_frame_is_passed_over(noise, size):
    data = picture(10)
    assert shown(10, pieces(noise + b"AAdAda" + adalight(data), size))[-1] == colors(data)


@pytest.mark.parametrize("size", [3, 100])
@pytest.mark.parametrize("count", [8, 11, 12, 13, 20])
def test_the_count_of_ledfx_is_learned_in_two_frames(count, size):
    frames = [picture(count, seed=seed) for seed in range(6)]
    parts = [part for data in frames for part in pieces(adalight(data, exact=True), size)]
    seen, expected = shown(12, parts), [colors(data + bytes(36))[:12] for data in frames]
    assert seen[-4:] == expected[-4:]
    assert seen == expected or count != 12


def test_a_standard_frame_one_pixel_longer_than_the_strip_is_not_taken_for_ledfxs():
    frames = [picture(13, seed=seed) for seed in range(3)]
    assert shown(12, map(adalight, frames)) == [colors(data)[:12] for data in frames]


def test_of_several_frames_in_one_piece_the_last_whole_one_counts():
    frames = [adalight(picture(5, seed=seed)) for seed in range(3)]
    assert shown(5, [b"".join(frames)[:-4]]) == [colors(picture(5, seed=1))]


@pytest.mark.parametrize("width", [3, 4])
@pytest.mark.parametrize(("magic", "sent"), [(b"Awa", 3), (b"AwA", 3), (b"AWa", 4)])
def test_each_awa_form_fills_either_kind_of_strip(magic, sent, width):
    data = picture(300, sent)
    expected = [(*color, 0)[:width] for color in colors(data, sent)]
    assert shown(300, pieces(awa(data, magic), 100), width) == [expected]


def test_an_awa_frame_with_any_wrong_byte_is_counted_and_dropped():
    frame = awa(picture(10), b"AwA")
    for at in range(3, len(frame)):
        strip, decoder = make(10)
        assert not decoder.feed(frame[:at] + bytes([frame[at] ^ 0x10]) + frame[at + 1 :])
        assert (decoder.dropped, list(strip)) == (1, [(0, 0, 0)] * 10)


def test_awas_third_sum_goes_out_as_aa_in_place_of_41():
    # The sums of 41 01 02: 0x44, 0x41 + 0x42 + 0x44, and 0x41 ^ 0 + 1 ^ 1 + 2 ^ 2.
    frame = b"Awa\x00\x00\x55\x41\x01\x02\x44\xc7"
    assert shown(1, [frame + b"\xaa"]) == [[(0x41, 1, 2)]]
    assert shown(1, [frame + b"\x41"]) == []


def test_vipers_sums_are_the_plain_ones(each_unix_port):
    assert each_unix_port.run(awa_sums.checking_code(200)) == "False"


def test_the_handshake_of_hyperhdr_is_answered_and_its_sleep_is_not():
    _, decoder = make(1)
    assert not decoder.feed(HANDSHAKE)
    assert b"Awa driver" in decoder.reply
    assert not decoder.feed(b"AwA\x2a\xa2\x35hyperhdr")
    assert decoder.reply is None
    assert decoder.feed(awa(b"abc"))


@every_form
@pytest.mark.parametrize("pause_ms", [0, 600])
@pytest.mark.parametrize("size", [1, 100])
def test_the_handshake_is_answered_after_a_frame_cut_at_any_byte(form, pause_ms, size):
    cut, whole = form(picture(12)), picture(12, seed=1)
    for at in range(len(cut)):
        strip, decoder = make(12)
        decoder.feed(cut[:at], now_ms=0)
        answers = b""
        for part in pieces(HANDSHAKE, size):
            decoder.feed(part, now_ms=pause_ms)
            answers += decoder.reply or b""
        assert answers.count(b"Awa driver") == 1
        assert len(answers) > 16  # HyperHDR reads no fewer.
        assert decoder.feed(form(whole), now_ms=pause_ms)
        assert list(strip) == colors(whole)


@pytest.mark.parametrize("start_ms", [0, 2**29 - 1500])
def test_it_greets_at_first_and_after_each_second_of_silence(start_ms):
    _, decoder = make(2)
    arrivals = {2500: adalight(b"abcdef"), 3400: adalight(b"abcdef")[:8]}
    greetings = []
    for now_ms in range(0, 6000, 100):
        if now_ms in arrivals:
            decoder.feed(arrivals[now_ms], now_ms=start_ms + now_ms)
        assert decoder.poll(start_ms + now_ms) is False
        if decoder.reply is not None:
            greetings.append((now_ms, decoder.reply))
    assert greetings == [(now_ms, b"Ada\n") for now_ms in (0, 1000, 2000, 4400, 5400)]


def test_a_poll_leaves_the_answer_to_a_handshake():
    _, decoder = make(1)
    decoder.feed(HANDSHAKE, now_ms=0)
    decoder.poll(1)
    assert b"Awa driver" in decoder.reply


def test_a_frame_longer_than_the_strip_is_counted_once():
    _, decoder = make(2)
    for part in pieces(adalight(picture(100)), 10):
        decoder.feed(part)
    assert (decoder.frames, decoder.clipped) == (1, 1)


@pytest.mark.parametrize("size", [1, 5, 100])
def test_the_escape_is_noticed_anywhere_in_a_frame(size):
    frame = adalight(picture(10))
    for at in range(len(frame) + 1):
        _, decoder = make(10)
        for part in pieces(frame[:at] + ESCAPE[:-1], size):
            decoder.feed(part)
        assert not decoder.escaped
        decoder.feed(ESCAPE[-1:])
        assert decoder.escaped
