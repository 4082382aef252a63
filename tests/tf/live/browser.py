"""Chromium for the tests. `python -m tests.tf.live.browser FOLDER` takes the page's screenshots."""

import math
import re
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from experiments.benchmark.chromium import PATIENCE, launched
from sclair_tf.simulation.writer import simulate
from tests.tf.live.devices import Server, apple_watch, messages, rested, rows_of

DESKTOP, PHONE = {"width": 1120, "height": 900}, {"width": 360, "height": 740}
_SLOW_TIMERS = """() => {
  const usual = (window.usualTimeout = window.setTimeout);
  window.setTimeout = (then, ms) => usual(then, ms >= 500 ? 100 * ms : ms);
}"""
_DRAWN = {
    "H": [[(0, 1), (0, 0)], [(0.7, 1), (0.7, 0)], [(0, 0.5), (0.7, 0.5)]],
    "E": [[(0.7, 1), (0, 1), (0, 0), (0.7, 0)], [(0, 0.5), (0.6, 0.5)]],
    "L": [[(0, 1), (0, 0), (0.7, 0)]],
    "O": [[(0.4 - 0.4 * math.sin(at / 2.5), 0.5 + math.cos(at / 2.5) / 2) for at in range(17)]],
}


FITS = "document.documentElement.scrollWidth <= innerWidth"


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE)
    with launched() as browser:
        yield browser


@contextmanager
def visitor(browser):
    """Opens pages, which must raise no error and ask nothing of any other address."""
    contexts, faults = [], []

    def visit(url, viewport=DESKTOP, before=None, **options):
        contexts.append(browser.new_context(viewport=viewport, reduced_motion="reduce", **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        contexts[-1].on("request", lambda sent: sent.url.startswith(url) or faults.append(sent.url))
        if before:
            before(page)
        page.goto(url)
        expect(page.locator("#status")).not_to_have_text("Starting…")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults


def play(rows, sense):
    """Each row at its time, leaving out those that are late."""
    started = time.monotonic()
    while (at := rows[:, 0].searchsorted(time.monotonic() - started)) < len(rows):
        sense(rows[at].tolist())
        time.sleep(0.005)


def draw(page, word):
    """With the mouse, each letter to the right of the last."""
    page.locator("#pad").scroll_into_view_if_needed()
    box = page.locator("#pad").bounding_box()
    size = min(90, box["width"] / (len(word) + 1))
    strokes = [
        [(box["x"] + 20 + size * (at + x), box["y"] + 20 + size * (1 - y)) for x, y in stroke]
        for at, letter in enumerate(word)
        for stroke in _DRAWN[letter]
    ]
    page.evaluate(_SLOW_TIMERS)  # or a busy machine's stall would end the letter or the word
    for points in strokes:
        page.mouse.move(*points[0])
        page.mouse.down()
        for point in points[1:]:
            page.mouse.move(*point, steps=1 if len(points) > 9 else 3)
        if points is strokes[-1]:
            page.evaluate("() => { window.setTimeout = window.usualTimeout }")
        page.mouse.up()


def give_file(page, recording, name="a.csv"):
    rows = "\n".join(",".join(map(repr, row)) for row in rows_of(recording).tolist())
    content = f"time,ax,ay,az,gx,gy,gz\n{rows}".encode()
    page.set_input_files("#file", {"name": name, "mimeType": "text/csv", "buffer": content})


def edit_in_the_middle(page):
    """What both uses of the page must do alike."""
    text, keys = page.locator("#text"), page.keyboard
    text.press_sequentially("One two, three")
    keys.press("Control+Backspace")
    expect(text).to_have_value("One two, ")
    for key in ("Home", "Control+ArrowRight", "Space"):
        keys.press(key)
    keys.insert_text("😀")
    give_file(page, simulate("HELLO WORLD <delete>", fluent=True, rate=50).recording)
    expect(page.locator("#status")).to_have_text("File: stopped")
    expect(text).to_have_value("One 😀 hello two, ")
    keys.type("!")
    keys.press("Control+z")
    expect(text).to_have_value("One 😀 hello two, ")
    keys.press("Control+Shift+z")
    expect(text).to_have_value("One 😀 hello! two, ")
    keys.press("Backspace")


def complete_and_prune(page):
    """What both uses of the page must do alike, by keyboard."""
    text, own = page.locator("#text"), page.locator("#own-words button")
    text.press_sequentially("Call Zorblat ")
    expect(own).to_have_text(["Zorblat"])
    page.reload()
    expect(own).to_have_text(["Zorblat"])
    said = "ZORB <enter> TOMOR <enter> <delete> ROW"
    give_file(page, simulate(said, fluent=True, rate=50).recording)
    expect(page.locator("#status")).to_have_text("File: stopped")
    expect(text).to_have_value("Call Zorblat Zorblat tomorrow")
    following = page.locator("#completions button").first
    word = following.text_content()
    following.press("Enter")
    expect(text).to_have_value(re.compile(f"tomorrow {word} ?$", re.I))
    own.press("Enter")
    expect(own).to_have_count(0)
    assert page.evaluate(FITS)


def screenshots(folder):
    """Of simulated writing, at both widths and in both themes."""
    written = simulate("HELLO WORLD <delete> THERE SEE YOU TOMO").recording
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        server = Server(Path(scratch))
        try:
            page = browser.new_page(viewport=DESKTOP, reduced_motion="reduce")
            page.goto(server.page)
            server.send(messages(apple_watch(rested(written, 0.5))))
            expect(page.locator("#composing")).to_have_text("TOMO")
            top = page.locator("#connect").bounding_box()["y"] - 1
            page.screenshot(
                path=folder / "live.png", clip={"x": 0, "y": 0, **DESKTOP, "height": top}
            )
            for name, size in (("desktop", DESKTOP), ("phone", PHONE)):
                page.set_viewport_size(size)
                for theme in ("light", "dark"):
                    page.emulate_media(color_scheme=theme)
                    page.screenshot(path=folder / f"{name}-{theme}.png", full_page=True)
        finally:
            server.stop()


if __name__ == "__main__":
    screenshots(Path(sys.argv[1]))
