"""WLED's JSON API. The requests are those of its documentation and of its clients' sources."""

import pytest

from support.lamp import BLACK, BLUE, GREEN, HALVES, RED, RGBW


def segment(rig, place=0):
    return rig.get("/json/state")["seg"][place]


def test_it_has_its_own_brand_and_offers_no_way_to_wleds_firmware(rig):
    rig.serve()
    info = rig.get("/json/info")
    assert info["brand"] == "sk6812" and info["product"] != "FOSS" and not info["opt"] & 1
    assert not {"repo", "release"} & info.keys() and "esp" not in info["arch"]


def test_ledfx_and_the_phone_apps_find_what_they_read(rig):
    rig.serve(RGBW, 'name = "Desk"')
    info = rig.get("/json/info")
    assert (info["name"], info["leds"]["count"], info["leds"]["rgbw"]) == ("Desk", 4, True)
    assert info["vid"] >= 2110060 and len(bytes.fromhex(info["mac"])) == 6 and "wifi" in info


def test_the_lists_match_their_counts_and_effect_0_is_solid(rig):
    rig.serve()
    whole = rig.get("/json/")
    assert whole["effects"][0] == "Solid" and whole["effects"] == rig.get("/json/eff")
    assert len(whole["effects"]) == whole["info"]["fxcount"] == len(rig.get("/json/fxdata"))
    assert len(whole["palettes"]) == whole["info"]["palcount"]


@pytest.mark.parametrize("look", [{"kelvin": 2700}, {"color": (9, 200, 7)}, {"effect": "fire"}])
@pytest.mark.parametrize("is_on", [True, False])
def test_hyperion_can_put_back_the_state_that_it_read(rig, look, is_on):
    lamp = rig.serve(HALVES)
    lamp.set({"left": look | {"brightness": 0.2}}, on=is_on)
    state = rig.get("/json/")["state"]
    taking_over = {"on": True, "bri": 255, "live": True, "udpn": {"send": False, "recv": False}}
    assert rig.ask("PUT", "/json/state", taking_over).status == 200
    assert rig.ask("PUT", "/json/state", state | {"live": False}).status == 200
    assert rig.get("/json/state") == state


@pytest.mark.parametrize("color", [[0, 255, 0], [0, 255, 0, 0], "00FF00", "00ff0000"])
def test_a_color_is_numbers_or_hex(rig, color):
    rig.serve()
    assert rig.post({"bri": 255, "seg": {"col": [color, [], "123456"]}}) == {"success": True}
    assert rig.pixels == [GREEN] * 4


def test_white_is_the_last_of_four_values(rig):
    rig.serve(RGBW)
    rig.post({"bri": 255, "seg": [{"col": ["000000FF"]}]})
    assert rig.pixels[0] == (0, 0, 0, 255)


def test_each_cct_comes_back_as_it_was_sent(rig):
    lamp = rig.serve(RGBW)
    for cct, kelvin in [(0, 2000), (39, 2693), (128, 4276), (255, 6535)]:
        told = rig.post({"seg": {"cct": cct, "col": [[0, 0, 0, 255]]}, "v": True})["seg"][0]
        assert (told["cct"], told["col"][0], lamp.state()["kelvin"]) == (
            cct,
            [0, 0, 0, 255],
            kelvin,
        )
    rig.post({"seg": {"cct": 2700}})
    assert lamp.state()["kelvin"] == 2700


def test_bri_is_remembered_while_off_and_never_0(rig):
    rig.serve()
    steps = [({"bri": 40}, True, 40), ({"bri": 0}, False, 40), ({"on": "t"}, True, 40)]
    steps += [({"on": False, "bri": 9}, False, 9), ({"bri": "~10"}, True, 19)]
    for changes, is_on, bri in steps:
        state = rig.post(changes | {"v": True})
        assert (state["on"], state["bri"]) == (is_on, bri)


def test_the_master_multiplies_each_segment(rig):
    lamp = rig.serve(HALVES)
    rig.post({"bri": 255, "seg": [{"bri": 51}, {"bri": 102}]})
    for _ in range(2):
        state = rig.post({"bri": 128, "seg": {"id": 0, "bri": 51}, "v": True})
        assert (state["bri"], [each["bri"] for each in state["seg"]]) == (128, [51, 102])
    brightnesses = [lamp.state(zone)["brightness"] for zone in lamp.zones]
    assert brightnesses == pytest.approx([0.1, 0.2], abs=0.001)
    lamp.set(brightness=1)
    assert [segment(rig, place)["bri"] for place in (0, 1)] == pytest.approx([128, 255], abs=1)


def test_segments_are_the_zones(rig):
    rig.serve(HALVES)
    rig.post({"bri": 255, "seg": [{"id": 1, "col": [BLUE]}, {"id": 0, "col": [RED]}, {"stop": 0}]})
    assert rig.pixels == [RED, RED, BLUE, BLUE]
    assert [segment(rig, 1)[key] for key in ("n", "start", "stop")] == ["right", 2, 4]
    rig.post({"on": False})
    rig.post({"seg": {"id": 1, "on": True}})
    rig.post({"on": True})
    assert rig.pixels == [BLACK, BLACK, BLUE, BLUE]


def test_the_sliders_and_the_palette_set_an_effects_options(rig):
    lamp = rig.serve()
    lists = rig.get("/json")
    fire, ice = lists["effects"].index("Fire"), lists["palettes"].index("Ice")
    sent = {"fx": fire, "sx": 160, "ix": 255, "pal": ice, "rev": True}
    rig.post({"seg": sent})
    options = {"period_ms": 300, "height": 1, "palette": "ice", "reverse": True}
    assert lamp.state()["options"] == options
    assert segment(rig).items() >= sent.items()


def test_every_effect_takes_both_ends_of_both_sliders(rig):
    lamp = rig.serve()
    for place in range(len(lamp.effects)):
        for end in (0, 255):
            told = rig.post({"seg": {"fx": place, "sx": end, "ix": end, "pal": 1}, "v": True})
            assert all((told["seg"][0][key] - 128) * (end - 128) >= 0 for key in ("sx", "ix"))


def test_a_tilde_steps_through_effects_and_presets(rig):
    lamp = rig.serve()
    for step, effect in [("~-", "wipe"), ("~", "solid"), ("~", "aurora")]:
        rig.post({"seg": {"fx": step}})
        assert lamp.state()["effect"] == effect
    assert [rig.post({"ps": step, "v": True})["ps"] for step in ("~", "~-", "~-")] == [1, 3, 2]


def test_presets_are_saved_listed_recalled_and_deleted(rig):
    rig.serve()
    edition = rig.get("/json/info")["fs"]["pmt"]
    rig.post({"bri": 255, "seg": {"col": [RED]}, "psave": 200, "n": "Alarm"})
    assert rig.get("/presets.json").items() >= {"0": {}, "200": {"n": "Alarm"}}.items()
    assert rig.get("/json/info")["fs"]["pmt"] != edition
    rig.post({"ps": 1})
    assert rig.post({"ps": 200, "v": True})["ps"] == 200 and rig.pixels[0] == RED
    rig.post({"pdel": 200})
    assert "200" not in rig.get("/presets.json")


def test_the_nightlight_is_the_timer(rig):
    lamp = rig.serve()
    timer = rig.post({"nl": {"on": True, "dur": 2}, "v": True})["nl"]
    assert (timer["on"], timer["rem"], lamp.state()["timer_s"]) == (True, 120, 120)
    assert rig.post({"nl": {"on": False}, "v": True})["nl"]["rem"] == -1


def test_tt_is_for_one_change_and_transition_for_all(rig):
    lamp = rig.serve()
    rig.post({"on": False, "tt": 0})
    rig.wait(50)
    assert (rig.run.frames[-1][0], lamp.fade_ms) == (BLACK, 500)
    assert rig.post({"transition": 20, "v": True})["transition"] == 20 and lamp.fade_ms == 2000


BAD = [
    *(b"", b"{", b"[]", b"7", b"null", b"\xff", b'{"on": false', b'{"on" false}', b"[" * 2000),
    *({"bri": value} for value in (256, -1, 1.5, "max", None, True, [], "~x", 1e999)),
    *({"on": value} for value in ("off", 2, None, [])),
    *({"seg": value} for value in (1, [1], "a", [{"id": 1}], [{}, {}], {"id": "0"})),
    *({"seg": {"col": value}} for value in ("red", [[1, 2]], [[0, 0, 256]], ["GG0000"], [{}], [5])),
    *({"seg": {key: value}} for key in ("fx", "pal", "sx", "ix", "cct") for value in (-1, 999, "")),
    *({"nl": value} for value in (True, {"dur": 0}, {"on": "y"}, {"mode": 3}, {"tbri": 9})),
    *({key: value} for key in ("ps", "psave", "pdel", "tt", "lor") for value in (-2, 1e6, [], "x")),
    *({"ps": 9}, {"psave": 4, "n": ""}, {"psave": 4, "n": 1}, {"live": 3}, {"v": "y"}),
]


def test_bad_json_types_and_ranges_get_a_400_and_change_nothing(rig):
    lamp = rig.serve()
    before = rig.get("/json/state"), lamp.presets, lamp.revision
    for body in BAD:
        good = {"on": False, "bri": 3, "transition": 9, "lor": 1, "pdel": 1, "nl": {"dur": 5}}
        answer = rig.ask("POST", "/json/state", body if isinstance(body, bytes) else good | body)
        assert answer.status == 400 and answer.json["error"], body
        assert (rig.get("/json/state"), lamp.presets, lamp.revision) == before, body


def test_home_assistants_two_requests_to_come_on_dimly_make_no_flash(rig):
    rig.serve().set(brightness=1, on=False, fade_ms=0)
    rig.wait(50)
    rig.run.frames.clear()
    rig.post({"seg": [{"id": 0, "on": True, "bri": 255}], "tt": 0})
    rig.wait(200)
    rig.post({"on": True, "bri": 3, "tt": 0})
    assert 0 < max(frame[0][0] for frame in [rig.pixels, *rig.run.frames]) <= 3


def test_a_lone_segment_that_switched_the_lamp_off_switches_it_on_again(rig):
    lamp = rig.serve()
    for is_on in (False, True):
        rig.post({"seg": {"on": is_on}})
        assert (lamp.on, segment(rig)["on"]) == (is_on, is_on)
