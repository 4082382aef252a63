"""Chromium for the tests. `python -m tests.tf.live.browser FOLDER` takes the page's screenshots."""

import shutil
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from sclair_tf.simulation.writer import simulate
from tests.tf.live.devices import Server, apple_watch, messages

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
DESKTOP, PHONE = {"width": 1120, "height": 900}, {"width": 360, "height": 740}
PATIENCE = 90_000  # ms
_FLAGS = ("gpu", "quic", "background-networking", "component-update", "sync")


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{flag}" for flag in _FLAGS)]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags, timeout=PATIENCE)
        yield browser
        browser.close()


def screenshots(folder):
    """Of simulated writing, at both widths and in both themes."""
    written = simulate("HELLO WORLD <delete> THERE <digits> 42 <digits> TIMES").recording
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        server = Server(Path(scratch))
        try:
            page = browser.new_page(viewport=DESKTOP, reduced_motion="reduce")
            page.goto(server.page)
            server.send(messages(apple_watch(written)))
            expect(page.locator("#status")).to_contain_text("stopped")
            top = page.locator("#teach").bounding_box()["y"] - 1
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
