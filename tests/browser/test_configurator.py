import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.helpers import KIT, NEEDLES, pdf_text

expect.set_options(timeout=20_000)


@pytest.mark.parametrize("width", [1280, 360])
@pytest.mark.real_pdfs
def test_from_load_and_stroke_to_the_datasheet_with_back_and_reload(visit, width):
    page = visit(width=width)
    page.locator("#id_load").press_sequentially("2 kN")
    page.locator("#id_stroke").press_sequentially("50")
    expect(page.locator("#sets")).to_contain_text("RNG-4075x10KRE")
    expect(page.locator("#id_stroke")).to_be_focused()
    page.get_by_role("radio", name="Q4").check()
    page.locator("#option-ACC").check()
    expect(page.locator("#why-not")).to_contain_text("RNG is not made with ACC")
    page.get_by_role("link", name=f"{KIT}-Q4").click()
    expect(page.locator("#order-code")).to_have_text(f"{KIT}-Q4")
    assert page.evaluate("document.documentElement.scrollWidth") == width
    with page.expect_download() as download:
        page.get_by_role("link", name="Datasheet").click()
    assert "Life 24,000 km" in pdf_text(Path(download.value.path()).read_bytes())

    for move, shown in ((page.reload, "#set"), (page.go_back, "#sets"), (page.reload, "#sets")):
        move()
        expect(page.locator(shown)).to_contain_text(f"{KIT}-Q4")
        expect(page.locator("#id_load")).to_have_value("2 kN")
        expect(page.get_by_role("radio", name="Q4")).to_be_checked()
        expect(page.locator("#option-ACC")).to_be_checked()


def test_the_last_typed_value_wins_over_a_slow_reply(visit):
    page, held = visit("/?load=100&stroke=50"), []
    page.route(re.compile(r"load=9&"), lambda route: held.append(route))
    with page.expect_request(re.compile(r"load=9&")):
        page.locator("#id_load").fill("9")
    page.locator("#id_load").press_sequentially("000")
    expect(page.locator("#load-message")).to_have_text("= 9,000 N")
    held[0].continue_()
    page.wait_for_load_state("networkidle")
    expect(page.locator("#load-message")).to_have_text("= 9,000 N")
    expect(page).to_have_url(re.compile("load=9000&"))


def test_the_recommendation_comes_first_and_the_rest_follows_without_a_jump(visit):
    page, held = visit("/?load=2000&stroke=50"), []
    page.route(
        re.compile(r"load=2001&"),
        lambda route: held.append(route) if route.request.headers["x-part"] == "rest" else route.continue_(),
    )
    place = page.locator("#other-sets").bounding_box()
    with page.expect_request(lambda request: request.headers.get("x-part") == "rest"):
        page.locator("#id_load").fill("2001")
    expect(page.locator("#recommended .pick")).to_have_attribute("href", re.compile("load=2001"))
    assert page.locator("#awaited #other-sets").bounding_box() == place
    expect(page.locator("#sets-count")).to_contain_text("sets fit")

    page.locator("#id_load").fill("9000")  # while the rest for 2001 is still on its way
    expect(page.locator("#other-sets .pick").first).to_have_attribute("href", re.compile("load=9000"))
    held[0].continue_()
    page.wait_for_load_state("networkidle")
    expect(page.locator("#other-sets .pick").first).to_have_attribute("href", re.compile("load=9000"))
    expect(page.locator("#awaited")).to_have_count(0)


def test_a_set_that_is_ticked_for_comparing_stays_so_through_both_parts(visit):
    page = visit("/?load=2000&stroke=50")
    page.locator("#runners-up [name=compare]").first.check()
    page.locator("#id_load").fill("2001")
    expect(page.locator("#runners-up .pick").first).to_have_attribute("href", re.compile("load=2001"))
    expect(page.locator("#runners-up [name=compare]").first).to_be_checked()


def test_an_error_appears_at_the_field_and_goes_again(visit):
    page = visit("/?load=100&stroke=50")
    page.locator("#id_load").fill("-5")
    expect(page.locator("#load-message")).to_have_text("Enter a value above zero.")
    expect(page.locator("#id_load")).to_have_attribute("aria-invalid", "true")
    page.locator("#id_load").fill("5")
    expect(page.locator("#id_load")).to_have_attribute("aria-invalid", "false")


def test_cleanroom_unticks_vacuum(visit):
    page = visit("/?load=100&stroke=50&options=UHV,SF")
    page.locator("#option-CL").check()
    expect(page.locator("#cleared")).to_contain_text("UHV is now off")
    expect(page.locator("#option-UHV")).not_to_be_checked()
    expect(page.locator("#option-SF")).to_be_checked()


def test_a_choice_changes_the_code_and_back_undoes_it(visit):
    page = visit(f"/?load=2000&stroke=350&code={NEEDLES}", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("link", name="End piece GW", exact=True).press("Enter")
    expect(page.locator("#order-code")).to_have_text(NEEDLES.replace("GF", "GW"))
    expect(page.get_by_role("link", name="End piece GW", exact=True)).to_be_focused()
    page.locator("#id_load").fill("3000")
    expect(page).to_have_url(re.compile("GW&load=3000"))
    page.go_back()
    expect(page.locator("#order-code")).to_have_text(NEEDLES)
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == NEEDLES


def test_a_lost_connection_is_shown(visit):
    page = visit("/?load=100&stroke=50")
    page.route(re.compile("load="), lambda route: route.abort())
    page.locator("#id_load").fill("9000")
    expect(page.get_by_role("alert")).to_contain_text("may not match what you typed")


def test_it_works_without_javascript(visit):
    page = visit(java_script_enabled=False)
    page.locator("#id_load").fill("2 kN")
    page.locator("#id_stroke").fill("50")
    page.get_by_role("button", name="Show the results").click()
    page.get_by_role("link", name="RNG-4075x10KRE").click()
    page.get_by_role("link", name="KREV").click()
    expect(page.locator("#order-code")).to_have_text("RNG-4075x10KREV")


def test_enter_brings_the_result_into_view_on_a_phone(visit):
    page = visit(width=360)
    page.locator("#id_code").fill("shs25lc2qzkkhhc0+1200lpz-ii")
    page.locator("#id_code").press("Enter")
    expect(page.locator("#order-code")).to_be_in_viewport()


def test_a_picked_set_follows_a_new_option_at_one_click(visit):
    page = visit("/?load=2000&stroke=50&code=RNG-4075x10KRE")
    page.locator("#option-CL").check()
    page.locator("#adapted").click()
    expect(page.locator("#order-code")).to_have_text("RNG-4075x10KRE-CL")


def test_ticked_sets_are_compared(visit):
    page = visit("/?load=2000&stroke=50")
    page.get_by_label(f"Compare {KIT}").check()
    page.get_by_label("Compare RNG-4075x10KRE").check()
    page.get_by_role("button", name="Compare the ticked sets").click()
    expect(page.get_by_role("row", name="Static safety by the")).to_have_text(re.compile(r"5\.2\s*7\.3"))


def test_a_typed_choice_can_be_corrected_and_leads_to_a_longer_rail(visit):
    page = visit("/?load=2000&stroke=300&code=SHS25V2UU%2B580L-II")
    for typed, shown in (("far", "#block_distance-message .error"), ("400", "#adapted")):
        page.locator("#id_block_distance").fill(typed)
        page.locator("#id_block_distance").press("Enter")
        expect(page.locator(shown)).to_be_visible()
    expect(page.locator("#adapted")).to_have_text("SHS25V2UU+820L-II")


@pytest.mark.parametrize("javascript", [True, False])
def test_describing_an_application(visit, javascript):
    page = visit(java_script_enabled=javascript)
    page.locator("#id_stroke").fill("50")
    page.get_by_role("button", name="Describe my application").click()
    for name, typed in {"m1": "20", "m1_x": "3 cm", "m1_y": "20", "rail_distance": "80"}.items():
        page.locator(f"#id_{name}").fill(typed)
    page.get_by_role("button", name="Add a force").click()
    expect(page.locator("#id_f1_fz")).to_be_visible()
    expect(page.locator("#m1_x-message")).to_have_text("x = 30 mm")
    expect(page.locator("#sketch")).to_contain_text("m1")
    expect(page.locator("#id_stroke")).to_have_value("50")
    page.get_by_role("button", name="Remove f1").click()
    expect(page.locator("#id_f1_fz")).to_have_count(0)
    page.get_by_role("button", name="I know the load").click()
    expect(page.locator("#id_m1")).to_have_count(0)
    page.go_back()
    expect(page.locator("#id_m1_x")).to_have_value("3 cm")


def test_a_german_stroke_survives_typing_reload_and_an_english_reader(visit):
    page = visit("/", locale="de-DE")
    page.locator("#id_load").fill("2 kN")
    page.locator("#id_stroke").press_sequentially("12,5")
    page.wait_for_url("**stroke=12.5*")
    page.reload()
    expect(page.locator("#id_stroke")).to_have_value("12,5")
    expect(visit(page.url).locator("#id_stroke")).to_have_value("12.5")
    page.get_by_role("button", name="English").click()
    expect(page.locator("#id_stroke")).to_have_value("12.5")


def test_the_keyboard_moves_the_slide_and_the_element_loads_follow(visit):
    page = visit(f"/?code={KIT}&load=2000&stroke=50")
    bars, requests = page.locator("[data-row]").first, []
    # The browser fetches the tab's icon whenever it likes.
    page.on("request", lambda request: "/static/" in request.url or requests.append(request))

    def heights():
        return [float(height) for height in re.findall(r"v(-?[\d.]+)", bars.get_attribute("d"))]

    def slide_x():
        return float(page.locator("[data-slide] rect").first.get_attribute("x")) + 30

    at_start, at_first = heights(), slide_x()
    page.get_by_label("Move the slide").press("End")
    assert heights() == pytest.approx(at_start[::-1], abs=0.15)
    assert slide_x() > 204 > at_first
    for _step in range(10):
        page.get_by_label("Move the slide").press("ArrowLeft")
    expect(page.locator("#elements .caption")).to_contain_text(
        "At 25 mm the largest load on an element is 210 N"
    )
    assert (len(set(heights())), requests) == (1, [])


def test_cells_pasted_into_the_first_move_fill_the_table(visit):
    page = visit("/?load=500&stroke=50&speed=0.2")
    page.get_by_role("button", name="More than out and back").click()
    page.locator("#id_move1_to").evaluate(
        """(input, rows) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", rows);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        "40\t0.1\n10\t0.3\n25\t\t2\n",
    )
    expect(page.locator("#id_move3_acceleration")).to_have_value("2")
    page.locator("#id_move1_speed").fill("0.2")
    expect(page.locator("#move1_acceleration-message")).to_have_text("taken as a 1 m/s²")


def test_the_recommendation_needs_no_scrolling_and_the_rest_is_folded(visit):
    page = visit("/?load=2000&stroke=50")
    expect(page.locator("#recommended")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollHeight") < 1800
    page.locator("#recommended").get_by_role("checkbox").check()
    expect(page.get_by_role("button", name="Compare the ticked sets")).to_be_in_viewport()
    expect(page.get_by_role("link", name="LR2055Z")).to_be_hidden()
    page.locator("#more-lr summary").click()
    expect(page.get_by_role("link", name="LR2055Z")).to_be_visible()
    page.set_viewport_size({"width": 360, "height": 800})
    stroke, sets = (page.locator(name).bounding_box()["y"] for name in ("#id_stroke", "#sets"))
    assert 0 < sets - stroke < 150


def test_the_3d_view_loads_when_asked_for_and_follows_the_input(visit):
    page, fetched = visit(), []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(f"/?code={KIT}&load=2000&stroke=50")
    assert not [url for url in fetched if "viewer" in url or "model.json" in url]
    page.get_by_role("button", name="View in 3D").click()
    canvas = page.locator("#viewer canvas")
    expect(canvas).to_be_focused()
    seen = [canvas.screenshot(caret="initial")]
    for control, key in (
        (canvas, "ArrowLeft"),
        (canvas, "+"),
        (page.locator("#viewer").get_by_label("Stroke"), "End"),
        (page.get_by_label("Explode"), "Home"),
    ):
        control.press(key)
        canvas.focus()
        seen.append(canvas.screenshot(caret="initial"))
    assert len(set(seen)) == 5
    with page.expect_response(re.compile(r"model\.json.*load=900")):
        page.locator("#id_load").fill("900")
    expect(page.get_by_label("Explode")).to_have_value("0")


LOSE_CONTEXT = """canvas => (canvas.getContext("webgl2") ?? canvas.getContext("webgl"))
    .getExtension("WEBGL_lose_context").loseContext()"""


def test_a_lost_webgl_context_brings_the_picture_back_and_the_view_starts_again(visit):
    page = visit()
    page.goto(f"/?code={KIT}")
    for _round in range(2):
        page.get_by_role("button", name="View in 3D").click()
        canvas = page.locator("#viewer canvas")
        expect(canvas).to_be_focused()
        canvas.evaluate(LOSE_CONTEXT)
        expect(page.locator("#viewer .stage svg")).to_be_visible()
        expect(page.get_by_label("Explode")).to_be_hidden()
