"""What is scrolled out of sight, on the screen and on paper."""

import pypdfium2
import pytest
from browser.visitor import Visitor
from playwright.sync_api import expect
from product.schemas import THOROUGH
from scans.synthetic_gears import circle, milled_gear
from scans.synthetic_pictures import camera_tags, photograph

expect.set_options(timeout=60_000)
pytestmark = pytest.mark.skipif(not THOROUGH, reason="set COGSMITH_THOROUGH=1")


def printed_words(page):
    pages = pypdfium2.PdfDocument(page.pdf())
    return " ".join(each.get_textpage().get_text_range() for each in pages).split()


def test_the_printed_charts_are_those_of_the_latest_edit(editor, page):
    ratio_chart = page.locator(".cog-plot").first
    ratio_chart.scroll_into_view_if_needed()
    expect(ratio_chart).to_contain_text("driven speed")
    page.get_by_role("heading", level=1).scroll_into_view_if_needed()
    expect(ratio_chart).not_to_be_in_viewport()
    # The ratio now runs from 0.992 to 1.008, so its axis has a tick at 1.005.
    editor.field("law").fill("phi - 0.004*sin(2*phi)")
    editor.settle()
    expect(page.locator(".cog-design")).to_contain_text("0.004*sin")
    assert "1.005" in printed_words(page)


def test_a_chart_that_was_never_drawn_says_so_on_paper(editor, page):
    held = []
    page.route("**/plotly.js", lambda route: held.append(route))
    assert "not drawn yet" in " ".join(printed_words(page))
    for route in held:
        route.continue_()


def test_the_pad_brings_the_gears_into_sight(editor, page):
    page.locator(".cog-design").scroll_into_view_if_needed()
    gears = page.get_by_role("application", name="The parts")
    expect(gears).not_to_be_in_viewport()
    editor.press("Draw or edit the shape")
    expect(gears).to_be_in_viewport()


def test_an_empty_field_shows_the_numbers_that_both_gears_took(editor, page):
    editor.field("kind").select_option("gear-pair")
    expect(editor.field("teeth")).to_have_attribute("placeholder", "18, 36")
    shift = page.get_by_role("slider", name="profile shift")
    expect(shift).to_have_value("0")
    shift.press("ArrowRight")
    assert 0 < editor.design["profile_shift"] <= 0.1
    page.get_by_role("slider", name="teeth 2").press("ArrowRight")
    assert editor.values["teeth"] == [18, 37]


def test_a_photo_without_a_scale_leads_to_the_caliper_question_on_a_phone(page, server):
    page.set_viewport_size({"width": 390, "height": 800})
    visitor = Visitor(page, server.address)
    visitor.click("Copy a broken gear")
    photo = photograph([milled_gear(22, 1.5), circle(3)], 400, tilt=8, distance=9, exif=camera_tags())
    visitor.upload("Your photo or scan", "gear.jpg", photo)
    page.get_by_role("alert").get_by_role("button", name="resolution").click()
    expect(visitor.panel.get_by_label("Across the tips")).to_be_focused()

    # The button stays at the foot of the panel, and must not cover the field that is being typed in.
    page.keyboard.press("Tab")
    field = visitor.panel.get_by_label("Thickness").bounding_box()
    assert field["y"] + field["height"] <= visitor.panel.locator(".finish").bounding_box()["y"]
