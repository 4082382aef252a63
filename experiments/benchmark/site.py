"""The static site in Chromium: its size, its agreement with Python, its pad and its speed."""

import argparse
import gzip
import json
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page

from experiments.benchmark.chromium import hosting, launched
from experiments.runner import machine
from experiments.sclair.tables import markdown
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from sclair_edge import Editor, Recognizer, Recording, WordDecoder
from sclair_edge.system import atomic
from sclair_tf._progress import progress_bar
from sclair_tf.simulation.writer import simulate
from sclair_tf.web.site import site_files, write_site

SEED = 0
_SLOWDOWN = 4
_SENTENCES = (
    "PLEASE CALL BACK SOON WE NEED SIX MORE BOXES",
    "SEE YOU TOMO <enter> AT <digits> 20 15 <digits> <enter> THANK YOU",
    "THE QUIZ WAS EASY <delete> VERY HARD <pause> NOT THIS <pause> TODAY",
)
_TEXT = """async rows => {
    const writer = await (await import("./sclair.js")).open();
    const field = document.createElement("textarea");
    writer.writeInto(field);
    await writer.english;
    await writer.push(JSON.parse(rows));
    await writer.flush();
    writer.close();
    return field.value;
}"""
_DRAWN = """async letters => {
    const writer = await (await import("./sclair.js")).open();
    const forearm = new (await import("./forearm.js")).Forearm();
    const read = [];
    let own = [];
    writer.on("letter", (one) => {
        own = [...own.filter(({start, end}) => start + end < 2 * one.start), one];
    });
    for (const strokes of JSON.parse(letters)) {
        await writer.push(forearm.write(strokes));
        await writer.push(forearm.rest(1));
        read.push(own.splice(0).map(({letter}) => letter).join(""));
    }
    writer.close();
    return read;
}"""
# Chromium slows only a page's own thread, so the worker's script is run there.
_WORKER_SECONDS = """async text => {
    const rows = JSON.parse(text);
    window.postMessage = ({error}) => { if (error) throw new Error(error); };
    await import("./worker.js");
    const call = (name, ...given) => onmessage({data: {name, given}});
    await call("start");
    await call("loadEnglish");
    const started = performance.now();
    for (let at = 0; at < rows.length; at += 6) await call("push", rows.slice(at, at + 6));
    return (performance.now() - started) / 1000;
}"""
_WATCH_TASKS = """() => {
    window.longTasks = [];
    const note = (list) => longTasks.push(...list.getEntries().map(({duration}) => duration));
    new PerformanceObserver(note).observe({type: "longtask"});
}"""


def text_in_python(recording: Recording) -> str:
    """With the site's settings."""
    recognizer = Recognizer(commands=True, attentive=True, revisions=True)
    editor = Editor(WordDecoder(recognizer.labels, complete=True))
    editor.write(
        recognizer.push(recording.time, recording.acc, recording.gyro) + recognizer.flush()
    )
    return editor.sentences


def _rows(recording: Recording) -> str:
    """As JSON, since Playwright is slow to pass many numbers."""
    return json.dumps(np.column_stack([recording.time, recording.acc, recording.gyro]).tolist())


def _agreement(page: Page, streams: list[Recording]) -> dict[str, Any]:
    pairs = [
        (page.evaluate(_TEXT, _rows(one)), text_in_python(one))
        for one in progress_bar(streams, leave=False)
    ]
    return {"streams": len(pairs), "differing": [pair for pair in pairs if pair[0] != pair[1]]}


def _drawn(page: Page, writers: str) -> dict[str, Any]:
    letters = [one for one in recordings.pen_letters(writers) if one.label.isupper()]
    strokes = [[own[:, [1, 2, 0]].tolist() for own in letter.strokes] for letter in letters]
    right = [
        one.label == read
        for one, read in zip(letters, page.evaluate(_DRAWN, json.dumps(strokes)), strict=True)
    ]
    return {"writers": writers, "letters": len(right), "right": float(np.mean(right))}


def _speed(page: Page, file: Path) -> dict[str, Any]:
    recording = simulate(" ".join(_SENTENCES), fluent=True, rate=60, seed=SEED).recording
    recording.save(file)
    page.evaluate("navigator.serviceWorker.ready.then(() => {})")
    page.locator("#signal").scroll_into_view_if_needed()  # Playwright loads its own script for this
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": _SLOWDOWN})
    page.evaluate(_WATCH_TASKS)
    page.set_input_files("#file", file)
    page.evaluate("document.getElementById('signal').scrollIntoView()")
    page.get_by_text("File: stopped").wait_for()
    blocked = page.evaluate("longTasks")
    seconds = page.evaluate(_WORKER_SECONDS, _rows(recording))
    return {"times_real_time": recording.duration / seconds, "long_tasks_ms": blocked}


def measure(writers: str) -> dict[str, Any]:
    simulated = [simulate(one, fluent=True, rate=60, seed=SEED).recording for one in _SENTENCES]
    with (
        tempfile.TemporaryDirectory() as folder,
        hosting(Path(folder)) as url,
        launched() as browser,
    ):
        write_site(Path(folder))
        page = browser.new_page()
        page.set_default_timeout(0)
        page.goto(url)
        return {
            "gzip_bytes": sum(len(gzip.compress(own)) for own in site_files().values()),
            "simulated": _agreement(page, simulated),
            "wrist-streams": _agreement(page, [one for _, one, _ in recordings.wrist_streams()]),
            "drawn": _drawn(page, writers),
            "speed": _speed(page, Path(folder, "sentences.csv")),
        }


def table(result: dict[str, Any]) -> str:
    drawn, speed = result["drawn"], result["speed"]
    rows = [["size with English, gzipped", f"{result['gzip_bytes'] / 1e6:.1f} MB"]]
    for name in ("simulated", "wrist-streams"):
        count, differing = result[name]["streams"], len(result[name]["differing"])
        rows.append([f"streams with other text than Python's, of {count} {name}", str(differing)])
    rows += [
        [
            f"capitals of {drawn['writers']} tablet writers, read from the pad",
            f"{drawn['right']:.0%}",
        ],
        [
            f"seconds of motion read in a second, on a processor slowed {_SLOWDOWN}-fold",
            f"{speed['times_real_time']:.0f}",
        ],
        [
            "freezes of the page for 50 ms or more, on that processor",
            str(len(speed["long_tasks_ms"])),
        ],
    ]
    return markdown(["the site in Chromium", "measured"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--writers", choices=["unseen", "validation"], default="unseen")
    parser.add_argument("--output", type=Path, default=RESULTS / "benchmark-site.json")
    args = parser.parse_args()
    result = {"seed": SEED, "machine": machine.describe(), **measure(args.writers)}
    atomic.write_json(args.output, result)
    print(table(result))


if __name__ == "__main__":
    main()
