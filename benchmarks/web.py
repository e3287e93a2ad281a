"""How long the page takes from a key press in the two-lobe pair's law to its new picture.

Run `python benchmarks/web.py` with Chromium on PATH. The wait spans three processes, so it is measured on the
clock: use an idle machine. A virtual machine's speed can change by half from one second to the next, so edits
and bare solves take turns. The exit status is 1 if the median wait is over twice the median solve.
"""

import argparse
import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import Any

from playwright.sync_api import Page, sync_playwright

from cogsmith.design.catalog import example_text
from cogsmith.design.files import from_data

TARGET = 2.0
"""The most that the wait may be, in times the CPU time of a bare solve."""
WARM_UP = 5
REST = 400
"""The milliseconds between edits, in which the gears take up their turning."""
# A headless browser would emulate a graphics card, and take the cores from the solver to do so.
PLAIN_PAINTING = ["--disable-gpu-compositing", "--disable-accelerated-2d-canvas"]
# No value comes twice in a row, since the server keeps its latest results.
LAWS = [f"phi - 0.0{6 + step // 10}{step % 10}*sin(2*phi)" for step in range(WARM_UP + 35)]
DIGIT = LAWS[0].index("*") - 1

WATCH = """([law, digit]) => {
  const input = document.getElementById("field:law");
  input.focus();
  input.value = law;
  input.setSelectionRange(digit, digit + 1);
  performance.clearResourceTimings();
  const next = (target, name) => new Promise((done) => target.addEventListener(name, done, { once: true }));
  globalThis.steps = (async () => {
    const { timeStamp: pressed } = await next(input, "keydown");
    await next(cogsmith.results, "drawn");
    const built = performance.now();
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    const painted = performance.now();
    if (cogsmith.results.scene.design.law !== law) throw new Error("another design was drawn");
    const call = performance.getEntriesByType("resource").find(({ name }) => name.endsWith("/scene"));
    return {
      "sending the request": call.requestStart - pressed,
      "solving and answering": call.responseEnd - call.requestStart,
      "building the page": built - call.responseEnd,
      "laying out and painting": painted - built,
    };
  })();
}"""


@contextmanager
def open_page(**options: Any) -> Iterator[Page]:
    command = [sys.executable, "-m", "cogsmith", "web", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
        try:
            assert server.stdout
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=PLAIN_PAINTING)
            page = browser.new_page(viewport={"width": 1280, "height": 800}, **options)
            page.goto(re.findall(r"http://\S+", server.stdout.readline())[0])
            page.get_by_role("button", name="Edit all keys").click()
            page.locator(".handle").first.wait_for()
            yield page
        finally:
            server.terminate()


def edit_steps(page: Page, law: str) -> dict[str, float]:
    """The milliseconds of each step from a key press that completes `law` to the painted frame."""
    page.wait_for_timeout(REST)
    page.evaluate(WATCH, [law, DIGIT])
    page.keyboard.down(law[DIGIT])
    steps = page.evaluate("steps")
    page.keyboard.up(law[DIGIT])
    return steps


def solve_time(law: str) -> float:
    design = from_data({**tomllib.loads(example_text("two-lobe")), "law": law})
    design.solve()
    start = time.process_time()
    design.solve()
    return 1000 * (time.process_time() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", metavar="FILE", help="take a screenshot, and time nothing")
    if path := parser.parse_args().picture:
        with open_page(device_scale_factor=1.5, reduced_motion="reduce") as page:
            page.get_by_role("slider", name="driver angle").fill("32")
            page.get_by_role("slider", name="driver angle").blur()
            page.screenshot(path=path)
        return 0
    with open_page() as page:
        rounds = [(edit_steps(page, law), solve_time(law)) for law in LAWS]
    edits, solves = zip(*rounds[WARM_UP:], strict=True)
    waits = [sum(steps.values()) for steps in edits]
    for step in edits[0]:
        print(f"{step}: {median(steps[step] for steps in edits):.0f} ms")
    wait = median(waits)
    solve = median(solves)
    print(f"key press to painted frame: median {wait:.0f} ms, from {min(waits):.0f} to {max(waits):.0f} ms")
    print(f"that is {wait / solve:.2f} times the {solve:.0f} ms of a bare solve; the target is {TARGET:g}")
    return int(wait > TARGET * solve)


if __name__ == "__main__":
    sys.exit(main())
