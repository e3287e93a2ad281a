"""The drawing pad, and numbers with units, in a real browser."""

import io
import tomllib
import zipfile

import numpy as np
import pytest
import shapely
from playwright.sync_api import expect

from cogsmith.inputs.units import parse_quantity

expect.set_options(timeout=60_000)

PITCH_CURVE = """async (part) => {
  const { flat } = await import("/viewer/arrays.js");
  return [...flat(cogsmith.results.scene.parts[part].guides["pitch curve"])];
}"""


def pitch_radii(editor, part):
    editor.settle()
    return np.hypot(*np.reshape(editor.page.evaluate(PITCH_CURVE, part), (-1, 2)).T)


def middle_of(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def stroke(page, path):
    page.mouse.move(*path[0])
    page.mouse.down()
    for point in path[1:]:
        page.mouse.move(*point)
    page.mouse.up()


def type_design(editor, text):
    editor.tab("TOML")
    editor.page.get_by_label("Design file").fill(text)
    editor.settle()
    editor.tab("Form")


def test_a_drawn_shape_gets_its_mate_and_stays_with_the_design(editor, page, server):
    start = editor.text
    editor.press("Draw or edit the shape")
    pad = page.get_by_role("application", name="The outline")
    editor.press("Draw anew")
    middle = middle_of(pad)
    stroke(page, [middle, middle + 30, middle + 60])
    expect(page.get_by_text("encloses nothing")).to_be_visible()
    assert editor.text == start

    # An egg, with its point upward on the screen.
    angles = np.linspace(0, 2 * np.pi, 20, endpoint=False)
    egg = (110 + 8 * np.sin(angles) - 18 * np.cos(2 * angles)) * np.exp(1j * angles)
    stroke(page, middle + np.c_[egg.real, -egg.imag])
    design = editor.design
    assert design.keys() == {"kind", "curve", "fit", "backlash", "body"} and design["fit"]
    drawn = np.array(design["curve"]) @ [1, 1j]
    drawn *= np.ptp(egg.real) / np.ptp(drawn.real)
    shapes = [shapely.Polygon(np.c_[points.real, points.imag]) for points in (egg, drawn)]
    assert shapely.hausdorff_distance(*shapes) < 3
    # Pitch curves that roll on each other always span the center distance.
    reach = pitch_radii(editor, 0).max() + pitch_radii(editor, 1).min()
    assert reach == pytest.approx(editor.values["center_distance"], rel=1e-3)
    assert editor.values["likeness"] > 0.95
    expect(page.locator(".pad-outcome")).to_contain_text("likeness")

    # The fitted curve leaves the pad as soon as it is no longer that of the outline.
    shown_after_a_key = """() => {
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp", bubbles: true }));
      return document.querySelector(".pad-fitted").getAttribute("d");
    }"""
    assert page.evaluate(shown_after_a_key) == ""
    assert editor.design["curve"][0][1] > design["curve"][0][1]
    page.keyboard.press("Control+z")
    assert editor.design == design
    assert tomllib.loads(editor.download("Save")[1].decode()) == design
    request = {"design": editor.text, "formats": ["json"]}
    packed = page.request.post(server.address + "api/zip", data=request).body()
    assert tomllib.loads(zipfile.ZipFile(io.BytesIO(packed)).read("design/design.toml").decode()) == design


def test_points_move_by_mouse_touch_and_keyboard(editor, page):
    hexagon = [[40, 0], [20, 35], [-20, 35], [-40, 0], [-20, -35], [20, -35]]
    type_design(editor, f'kind = "noncircular-gear"\ncurve = {hexagon}\nfit = true\nteeth = 20')
    editor.press("Draw or edit the shape")
    points = page.locator(".pad-point")
    pixels = (middle_of(points.nth(0)) - middle_of(points.nth(3)))[0] / 80
    curve = lambda: page.evaluate("cogsmith.work.now.design.curve")  # noqa: E731

    stroke(page, middle_of(points.nth(0)) + np.outer([0, 2, 5], [pixels, 0]))
    assert curve()[0] == pytest.approx([45, 0], abs=0.05) and curve()[1:] == hexagon[1:]
    session = page.context.new_cdp_session(page)
    x, y = (middle_of(points.nth(1)) + middle_of(points.nth(2))) / 2
    for name, touched in [("Start", [(x, y)]), ("Move", [(x, y - 6 * pixels)]), ("End", [])]:
        touches = [{"x": x, "y": y} for x, y in touched]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{name}", "touchPoints": touches})
    session.detach()
    assert len(curve()) == 7 and curve()[2] == pytest.approx([0, 41], abs=0.3)

    for key in ("Delete", "n", "n", "Shift+ArrowLeft", "Enter"):
        page.keyboard.press(key)
    left = curve()[3][0]
    assert left < -40 and curve()[4] == pytest.approx([(left - 20) / 2, -17.5], abs=0.01)
    expect(points.nth(4)).to_be_focused()
    assert pitch_radii(editor, 0).max() > 41 and not page.evaluate("cogsmith.results.isStale")

    # Corners that are tapped in turn make a polygon, which keeps at least three.
    editor.press("Draw anew")
    middle = middle_of(page.get_by_role("application", name="The outline"))
    for corner in ([-30, -20], [30, -20], [0, 30], [-30, -20]):
        page.mouse.click(*middle + pixels * np.array(corner))
    assert shapely.Polygon(curve()).area == pytest.approx(1500, rel=0.02)
    expect(page.get_by_role("button", name="Remove point")).to_be_disabled()
    editor.press("Done")
    expect(page.get_by_role("button", name="Draw or edit the shape")).to_be_focused()


def test_sliders_and_arrow_keys_keep_the_unit(editor, page):
    # What is left out or put off for the sake of speed arrives when it is needed.
    overlay = "cogsmith.results.scene.motion.overlays.tool?.type ?? null"
    assert page.evaluate(overlay) is None
    page.get_by_role("checkbox", name="tool").check()
    editor.settle()
    assert page.evaluate(overlay) == "f4"
    expect(page.get_by_role("checkbox", name="tool")).to_be_focused()
    editor.field("module").fill("0.125 in")
    expect(page.locator(".cog-design")).to_contain_text("module = 3.175")
    assert page.evaluate(overlay) == "f4"

    type_design(editor, 'kind = "gear"\nteeth = 9\nmodule = "20 DP"\ntolerance = 0.01')
    module = page.get_by_role("slider", name="module")
    expect(module).to_have_attribute("aria-valuetext", "20 DP")
    module.press("ArrowRight")
    assert editor.design["module"] == "21 DP"
    assert editor.values["pitch_diameter"] == pytest.approx(9 * 25.4 / 21)
    for typed, stepped in [("1/8 in", "0.126 in"), ("2", "2.1"), ("1,5 mm", "1.6 mm")]:
        editor.field("module").fill(typed)
        module.press("ArrowRight")
        expect(editor.field("module")).to_have_value(stepped)
    editor.field("module").fill("20 kW")
    expect(module).to_be_disabled()

    # In an inch design a bare number is still metric, and a unit of one's own stays.
    type_design(editor, 'kind = "gear"\nunits = "inch"\nteeth = 9\nmodule = 1.5\ntolerance = 0.01')
    editor.field("module").press("ArrowUp")
    module.press("ArrowRight")
    assert editor.design["module"] == "18 DP"
    editor.field("module").fill("2 mm")
    module.press("ArrowLeft")
    assert editor.design["module"] == "1.9 mm"

    type_design(editor, 'kind = "gear-pair"\n[load]\npower = "7.5 kW"')
    # A refusal may have opened the group already, and a click would then close it.
    page.locator('[id="fold:load"]').evaluate("(summary) => { summary.parentNode.open = true }")
    expect(editor.field("load.power")).to_be_visible()
    editor.field("load.power").press("ArrowUp")
    assert editor.design["load"]["power"] == "7.6 kW"

    # The page reads a quantity as the solver does.
    cases = {
        "module": ("mm", ["20 DP", "12p", "1/8 in", "0,5 cm"]),
        "length": ("mm", ['1 1/2"', "1½ in", "−2e1 µm", "3 Thou", "12"]),
        "power": ("W", ["7.5 kW", "2hp", "3 mW", "3 MW"]),
        "torque": ("N·m", ["90 lbf*ft", "4 in-lb", "2 kg.cm"]),
        "temperature": ("°C", ["212 °F", "300 K"]),
        "stress": ("MPa", ["30 ksi", "5 N/mm^2"]),
    }
    shown = """async ([text, unit, metric]) => {
      const { quantityOf } = await import("/page/quantities.js");
      const { METRIC } = await import("/page/scale.js");
      const { value, scale } = quantityOf(text, { unit, inch: { size: 25.4, inverse: true } }, METRIC);
      return [value, scale.shown(metric), scale.stored(value)];
    }"""
    for dimension, (unit, texts) in cases.items():
        for text in texts:
            metric = parse_quantity(text, dimension)
            value, converted, stored = page.evaluate(shown, [text, unit, metric])
            assert value == pytest.approx(converted, rel=1e-5), text
            assert parse_quantity(str(stored), dimension) == pytest.approx(metric), text


def test_a_thinned_line_stays_near_the_whole_one(editor):
    thin = """async ([values, tolerance]) =>
      (await import("/viewer/thinning.js")).thinned(values, tolerance)"""

    def thinned(points, tolerance):
        return np.reshape(editor.page.evaluate(thin, [points.ravel().tolist(), tolerance]), (-1, 2))

    angles = np.linspace(0, 2 * np.pi, 2000)
    radii = 20 + np.clip(2 * np.sin(17 * angles), -1, 1)
    toothed = radii[:, None] * np.c_[np.cos(angles), np.sin(angles)]
    wandering = np.random.default_rng(4).normal(0, 0.02, (500, 2)).cumsum(axis=0)
    spike = np.array([[0, 0], [1, 0], [1, 0], [5, 0], [2, 0], [2, 1.0]])
    for points in (toothed, wandering, spike):
        kept = thinned(points, 0.02)
        assert (kept[[0, -1]] == points[[0, -1]]).all()
        assert shapely.distance(shapely.points(points), shapely.LineString(kept)).max() <= 0.04
    assert len(thinned(toothed, 0.02)) < len(toothed) / 3
    broken = np.array([[0, 0], [1, 0], [np.nan, np.nan], [2, 0], [3, 0]])
    np.testing.assert_array_equal(thinned(broken, 0.02), broken)
