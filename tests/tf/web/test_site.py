"""The exported site in Chromium, from a plain static host."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from experiments.benchmark.chromium import CHROMIUM, hosting
from experiments.benchmark.site import text_in_python
from sclair_edge import Recording, read
from sclair_tf.simulation.writer import simulate
from sclair_tf.web.site import write_site
from tests.tf.live import browser as driver
from tests.tf.live.devices import rested, rows_of, until
from tests.tf.live.test_field import AT_THE_CARET

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")
OWN_PAGE = """<!doctype html><textarea></textarea><script type="module">
import { open } from "./sclair.js";
const writer = await open();
writer.writeInto(document.querySelector("textarea"));
await writer.english;
window.read = async (rows) => {
  await writer.push(JSON.parse(rows));
  await writer.flush();
};
</script>"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host")
    write_site(folder / "sclair")
    (folder / "sclair" / "own.html").write_text(OWN_PAGE)
    with hosting(folder) as root:
        yield f"{root}sclair/"


@pytest.fixture(scope="module")
def browser():
    with driver.chromium() as running:
        yield running


@pytest.fixture
def visit(browser, site):
    with driver.visitor(browser) as opening:
        yield lambda *given, **options: opening(site, *given, **options)


def reads(page, recording):
    driver.give_file(page, recording)
    expect(page.locator("#status")).to_have_text("File: stopped")
    return page.input_value("#text")


def test_a_file_reads_as_in_python_and_the_site_then_works_offline(visit):
    said = "SEE YOU WORLD <delete> AT <digits> 20 15 <digits> <enter> I AM HERE"
    recording = simulate(said, fluent=True, rate=50).recording.remounted("-y,x,z")
    page = visit()
    assert reads(page, recording) == text_in_python(recording) == "See you at 20 15\nI am here"
    page.evaluate("navigator.serviceWorker.ready.then(() => {})")
    page.context.set_offline(True)
    page.reload()
    assert reads(page, simulate("NOW").recording) == "See you at 20 15\nI am here now"
    assert not page.context.new_cdp_session(page).send("Page.getAppManifest")["errors"]


def test_another_page_reads_a_real_stream_as_python_does(visit, site, real_data):
    recording = read(real_data / "wrist-streams" / "W.csv").between(0, 60)
    page = visit()
    page.goto(f"{site}own.html")
    page.wait_for_function("() => window.read")
    page.evaluate("rows => read(rows)", json.dumps(rows_of(recording).tolist()))
    assert page.input_value("textarea") == text_in_python(recording) != ""


def test_a_word_that_is_finished_before_its_last_letters_second_reading_keeps_it(visit, site):
    page = visit()
    page.goto(f"{site}own.html")
    finished_at_the_last_letter = """async rows => {
        const writer = await (await import("./sclair.js")).open();
        const field = document.createElement("textarea");
        writer.writeInto(field);
        await writer.english;
        let last = false, finished = false;
        writer.on("letter", ({letter}) => last ||= letter === "O");
        for (const row of JSON.parse(rows)) {
            await writer.push([row]);
            if (last && !finished) finished = await writer.finish().then(() => true);
        }
        await writer.flush();
        return [finished, field.value];
    }"""
    rows = rows_of(rested(simulate("HELLO", fluent=True, rate=50).recording, 3))
    assert page.evaluate(finished_at_the_last_letter, json.dumps(rows.tolist())) == [True, "Hello"]


def test_letters_are_drawn_and_read_on_a_phone_before_english_has_arrived(visit):
    held = []
    page = visit(
        driver.PHONE, lambda page: page.context.route("**/*.lexicon", lambda one: held.append(one))
    )
    expect(page.locator("#english")).to_contain_text("once English has arrived")
    driver.draw(page, "HELLO")
    expect(page.locator("#text")).to_have_value("Hello")
    expect(page.locator("#status")).to_contain_text("simulated")
    assert page.evaluate(driver.FITS) and not page.locator("#words button").count()
    held[0].continue_()
    expect(page.locator("#english")).to_be_hidden()
    driver.draw(page, "HELLO")
    expect(page.locator("#strokes li")).to_have_count(10)
    page.locator("#text").press_sequentially("?")  # which ends the word being composed
    expect(page.locator("#text")).to_have_value("Hello hello?")
    expect(page.locator("#words button").nth(1)).to_be_visible()


def test_the_field_is_edited_as_any_other_and_a_row_stays_under_the_pointer(visit):
    page = visit()
    driver.edit_in_the_middle(page)
    other = page.locator("#words button").nth(1)
    word = other.text_content()
    other.hover()
    page.evaluate("window.setTimeout = () => 1")  # the pointer's hold must not run out
    driver.give_file(page, simulate("WORLD", fluent=True, rate=50).recording)
    expect(page.locator("#text")).to_have_value("One 😀 hello world two, ")
    page.mouse.down()
    page.mouse.up()
    expect(page.locator("#text")).to_have_value(f"One 😀 {word.lower()} world two, ")


@pytest.mark.heavy
def test_bad_files_and_unread_motion_are_explained(visit):
    page, hello = visit(), simulate("L", rate=50).recording
    for content, cause in (("a,b\n1,2", "does not name"), ("time,ax,ay,az,gx,gy,gz", "no samples")):
        file = {"name": "<b>.csv", "mimeType": "text/csv", "buffer": content.encode()}
        page.set_input_files("#file", file)
        expect(page.locator("#error")).to_contain_text(cause)
    expect(page.locator("#error")).to_contain_text("<b>.csv: it has no samples. For other formats")
    driver.give_file(page, Recording(hello.time, hello.acc / 9.8, hello.gyro))
    expect(page.locator("#error")).to_contain_text("not in m/s²")
    time = np.arange(400) / 50
    fidget = np.outer(0.3 * np.sin(2 * time), [0, 0, 1])
    driver.give_file(page, Recording(time, np.tile(hello.acc[0], (400, 1)), fidget))
    expect(page.locator("#hint")).to_contain_text("too small")


def test_written_words_go_in_at_the_caret_and_merge_with_what_is_typed(visit):
    page = visit()
    written = """([before, after]) => import("./typing.js")
        .then(({withWord}) => Object.values(withWord(before, after, {text: "HELLO"})).join("|"))"""
    for typed, then in AT_THE_CARET:
        now = page.evaluate(written, typed.split("|"))
        assert now.replace("|", "") == then.replace("|", "") and now.count("ello|") == 1
    merged = """([base, ...both]) => import("./merge.js").then(({merged}) => {
        const splits = both.map(([before, after]) => ({before, after}));
        return Object.values(merged(base, ...splits)).join("|");
    })"""
    for base, typed, theirs, then in (
        ("a", "a,|", "a word|", "a word,|"),
        ("a b", "a,| b", "a word| b", "a word,| b"),
        ("a b", "a | b", "a word| b", "a word | b"),
        ("a b", "X|a b", "a b word|", "X|a b word"),
        ("a b", "a |", "word| a b", "word a |"),
        ("a b", "a| b", "word| a b", "word a| b"),
        ("😀", "😁|", "😀 word|", "😁| word"),
    ):
        assert page.evaluate(merged, [base, typed.split("|"), theirs.split("|")]) == then


def emulate(page, *sensors):
    session = page.context.new_cdp_session(page)
    for sensor in ("accelerometer", "linear-acceleration", "gyroscope"):
        options = {"enabled": True, "type": sensor, "metadata": {"available": sensor in sensors}}
        session.send("Emulation.setSensorOverrideEnabled", options)

    def sense(row):
        for sensor in sensors:
            values = row[4:] if sensor == "gyroscope" else row[1:4]
            reading = {"xyz": dict(zip("xyz", values, strict=True))}
            session.send(
                "Emulation.setSensorOverrideReadings", {"type": sensor, "reading": reading}
            )

    return sense


def test_emulated_sensors_are_read_and_a_missing_gyroscope_is_named(visit):
    rows = rows_of(rested(simulate("L", rate=60).recording, 1))
    page = visit(driver.PHONE)
    emulate(page, "accelerometer", "linear-acceleration")(rows[0])
    page.locator("#sense").click()
    expect(page.locator("#error")).to_contain_text("has no gyroscope")

    page = visit(driver.PHONE)
    sense = emulate(page, "accelerometer", "linear-acceleration", "gyroscope")
    sense(rows[0])
    page.locator("#sense").press("Enter")
    expect(page.locator("#status")).to_have_text("This phone")

    def written():
        """In real time, which a busy machine may spoil."""
        driver.play(rows, sense)
        return "L" in page.text_content("#strokes")

    until(written)


BOARD = """lines => navigator.serial.requestPort = async () => {
    let at = 0, now = 0;
    performance.now = () => now;
    const pull = (stream) => {
        now = 1000 * at / 50;
        if (at >= lines.length) return stream.close();
        stream.enqueue(new TextEncoder().encode(lines.slice(at, at += 5).join("")));
    };
    const readable = new ReadableStream({pull}, {highWaterMark: 0});
    return {readable, open: async () => {}, close: async () => {}};
}"""


@pytest.mark.heavy
def test_a_mock_board_in_g_and_degrees_is_read(visit):
    rows = rows_of(simulate("HELLO", rate=50).recording)[:, 1:] / np.repeat([9.81, np.pi / 180], 3)
    lines = ["\t".join(f"{value:.3f}" for value in row) + "\r\n" for row in rows]
    page = visit()
    page.evaluate(f"lines => void ({BOARD})(lines)", ["starting\n", *lines])
    page.get_by_role("button", name="Use a board").click()
    expect(page.locator("#text")).to_have_value("Hello")
    expect(page.locator("#serial")).to_have_attribute("aria-pressed", "false")


def test_words_are_completed_and_the_users_own_are_kept_and_pruned(visit):
    driver.complete_and_prune(visit(driver.PHONE))
