import shutil
import signal

import numpy as np
import pytest
from playwright.sync_api import expect

from experiments.benchmark.chromium import CHROMIUM
from sclair_edge import Profile, Recognizer, read
from sclair_tf.simulation.writer import simulate
from tests.released.probes import FILES
from tests.tf.live import browser as driver
from tests.tf.live.browser import edit_in_the_middle
from tests.tf.live.devices import Watch, apple_watch, messages, rested, rows_of, until

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")
INKED = """canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    .data.filter((red, at, all) => at % 4 == 0 && all[at + 3] && red > all[at + 2] + 100).length"""
IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile/15E148 Safari/604.1"


@pytest.fixture(scope="module")
def browser():
    with driver.chromium() as running:
        yield running


@pytest.fixture
def visit(browser, live):
    with driver.visitor(browser) as opening:
        yield opening


def shows(page, text):
    def shown():
        return page.input_value("#text") + page.text_content("#composing")

    until(lambda: shown().replace(" ", "").upper() == text)


def test_a_real_stream_through_the_push_route(live, visit, real_data):
    recording = read(real_data / "wrist-streams" / "W.csv")
    expected = Recognizer(attentive=True).recognize(recording).text
    assert "W" in expected
    server = live("--no-words", "--no-learn")
    page = visit(server.page)
    sent = messages(apple_watch(recording))
    sent[30], sent[31] = sent[31], sent[30]
    server.send([*sent[:40], *sent[38:]])
    shows(page, expected)


def test_a_stream_writes_deletes_rewrites_and_adds_a_number_with_no_mouse(live, visit):
    written = simulate("HELLO WORLD <delete> THERE <digits> 20", rate=50)
    sent = messages(apple_watch(rested(written.recording)))
    twist = next(int(start) for name, start, _ in written.spans if name == "delete")
    server = live(english=True)
    page = visit(server.page)
    text, mode = page.locator("#text"), page.locator("#modes [aria-pressed=true]")
    assert page.locator("#signal").evaluate(INKED) == 0
    server.send(sent[:twist])
    shows(page, "HELLOWORLD")
    expect(mode).to_have_text("Letters")
    server.send(sent[twist : twist + 4])
    expect(text).to_have_value("Hello")
    server.send(sent[twist + 4 :])
    expect(text).to_have_value("Hello there 20")
    expect(mode).to_have_text("Digits")
    expect(page.locator("#strokes li")).to_have_count(len("HELLOTHERE20"))
    page.locator("#signal").scroll_into_view_if_needed()
    until(lambda: page.locator("#signal").evaluate(INKED) > 200)
    page.set_viewport_size(driver.PHONE)
    assert page.evaluate(driver.FITS)


def test_choices_and_keys_stand_and_outlive_the_server(live, visit):
    server = live(english=True)
    page = visit(server.page)
    text, keys = page.locator("#text"), page.keyboard
    server.send(messages(apple_watch(rested(simulate("HELLO WORLD", rate=50).recording))))
    expect(page.locator("#learnt")).to_contain_text("10 letters")
    rival = page.locator("#choices b").nth(1)
    chosen = f"Hello worl{rival.text_content().lower()}"
    rival.click()
    expect(text).to_have_value(chosen)
    text.click()
    keys.press("End")
    keys.press("Backspace")
    keys.type("d, <b>Ann 42")
    keys.press("Control+Backspace")
    page.get_by_role("button", name="Clear").click()
    expect(text).to_have_value("")
    keys.press("Control+z")
    expect(text).to_have_value("Hello world, <b>Ann ")

    text.press("Home")
    keys.press("ArrowRight")
    expect(page.locator("#words [aria-pressed=true]")).to_have_text("HELLO")
    other = page.locator("#words button").nth(1).text_content().capitalize()
    page.locator("#words button").nth(1).press("Enter")
    expect(text).to_have_value(f"{other} world, <b>Ann ")
    shutil.copy(FILES / "ann.profile", server.data)
    page.get_by_label("Profile").select_option(label="ann")
    expect(page.locator("#learnt")).to_contain_text("Nothing is learnt")
    server.stop()

    page = visit(live().page)
    expect(page.locator("#text")).to_have_value(f"{other} world, <b>Ann ")
    expect(page.locator("#profile option:checked")).to_have_text("ann")


def test_guided_recording_by_keyboard_survives_a_reload(live, visit):
    server = live()
    with Watch(server) as watch:
        record_and_enrol(server, watch, visit(server.page, driver.PHONE, color_scheme="dark"))


def record_and_enrol(server, watch, page):
    def take(letter, key, rest=1, then="Record"):
        page.keyboard.press(key)
        expect(page.locator("#record")).to_have_text("Stop")
        watch.write(letter, rest)
        expect(page.locator("#record")).to_have_text(then)

    page.get_by_label("Name").fill("<img src=x>/..")
    page.get_by_label("Takes", exact=True).fill("1")
    page.get_by_label("Letters or gestures").fill("D P")
    page.keyboard.press("Enter")
    expect(page.locator("#error")).to_contain_text("A name must")
    page.get_by_label("Name").fill("Zoë")
    page.keyboard.press("Enter")
    expect(page.locator("#prompt")).to_have_text("D")
    expect(page.locator("#prompt")).to_be_in_viewport()
    take("O", "Space")
    first = (server.data / "Zoë/D/001.csv").read_bytes()
    page.reload()
    expect(page.locator("#prompt")).to_have_text("P")
    take("D", "r")
    assert (server.data / "Zoë/D/001.csv").read_bytes() != first
    page.locator("#skip").focus()
    take("P", "Space")
    assert page.evaluate(driver.FITS)
    expect(page.locator("#enroll")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#enrolled")).to_contain_text("Zoë.profile")
    profile = Profile.load(server.data / "Zoë.profile")
    assert set(profile.takes) == {"D", "P"} and len(list(server.data.rglob("*.csv"))) == 2
    expect(page.locator("#profile option:checked")).to_have_text("Zoë")

    page.get_by_label("Name").fill("Zoë")
    page.get_by_label("Takes", exact=True).fill("1")
    page.locator("#kind").select_option("phrases")
    page.get_by_label("Phrases, one a line").fill("we")
    page.get_by_role("button", name="Start recording").press("Enter")
    expect(page.locator("#prompt")).to_have_text("WE")
    take("WE", "Space", rest=6, then="Keep")
    expect(page.locator("#instruction")).to_contain_text("W E")
    assert not (server.data / "Zoë.phrases").exists()
    page.keyboard.press("Space")
    expect(page.locator("#leave")).to_be_focused()
    assert (server.data / "Zoë.phrases/001.txt").read_text() == "WE\n"

    page.keyboard.press("Enter")
    page.get_by_role("button", name="Show takes").press("Enter")
    expect(page.locator("#take-list b")).to_have_text(["D", "P", "WE"])
    expect(page.locator("#take-list polyline")).to_have_count(2)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Remove Zoë/D/001.csv").press("Enter")
    expect(page.locator("#take-list b")).to_have_text(["P", "WE"])
    assert not (server.data / "Zoë/D/001.csv").exists() and page.evaluate(driver.FITS)


MOVE = """rows => rows.forEach(([ms, x, y, z, alpha, beta, gamma]) => {
    const init = {accelerationIncludingGravity: {x, y, z}, rotationRate: {alpha, beta, gamma}};
    const event = new DeviceMotionEvent('devicemotion', init);
    dispatchEvent(Object.defineProperty(event, 'timeStamp', {value: ms}));
})"""
ASK_ON_TAP = """DeviceMotionEvent.requestPermission =
    async () => navigator.userActivation.isActive ? 'granted' : 'denied';
    const add = addEventListener;
    window.addEventListener = (name, listener) => add(name, listener, !(window.listening = true))"""


@pytest.mark.parametrize(("agent", "sign"), [(IPHONE, -1), (None, 1)], ids=["iPhone", "Android"])
def test_a_phones_motion_events_over_https(live, visit, agent, sign):
    recording = rested(simulate("LO", rate=60).recording, 1)
    expected = Recognizer().recognize(recording).text
    server = live("--no-words", "--network", "--axes", "x,y,z")
    page = visit(server.phone, driver.PHONE, user_agent=agent, ignore_https_errors=True)
    page.evaluate(f"() => {{ {ASK_ON_TAP} }}")
    page.locator("#sense").click()
    page.wait_for_function("() => window.listening")
    events = rows_of(recording) * [1000, *[sign] * 3, *[180 / np.pi] * 3]
    page.evaluate(MOVE, events.tolist())
    assert expected
    shows(page, expected)
    assert page.evaluate(driver.FITS)


def test_a_replay_starts_with_the_page_and_its_name_stays_text(live, visit, tmp_path):
    recording, path = simulate("L").recording, tmp_path / "<img src=x>.csv"
    recording.save(path)
    page = visit(live("--no-words", "--replay", path).page)
    expect(page.locator("#status")).to_have_text("Replay of <img src=x>.csv: stopped")
    shows(page, Recognizer().recognize(recording).text)


def test_the_field_is_edited_as_any_other_and_words_go_in_at_the_caret(live, visit):
    server = live(english=True)
    page = visit(server.page)
    edit_in_the_middle(page)
    until(lambda: server.state()["field"]["before"] == "One 😀 hello")
    assert server.state()["field"]["after"] == " two, "
    server.send(messages(apple_watch(simulate("WORLD", fluent=True, rate=50).recording)))
    until(
        lambda: "WORLD" in page.text_content("#composing") or "world" in page.input_value("#text")
    )
    page.keyboard.type("?")
    expect(page.locator("#text")).to_have_value("One 😀 hello world? two, ")


def test_a_server_that_stops_answering_is_noticed_and_typing_meanwhile_is_kept(live, visit):
    server = live()
    page = visit(server.page)
    server.process.send_signal(signal.SIGSTOP)
    try:
        page.locator("#text").press_sequentially("kept")
        expect(page.locator("#outage")).to_contain_text("does not answer", timeout=15_000)
    finally:
        server.process.send_signal(signal.SIGCONT)
    expect(page.locator("#outage")).to_be_hidden()
    until(lambda: server.state()["field"]["before"] == "kept")
    expect(page.locator("#text")).to_have_value("kept")


@pytest.mark.heavy
def test_a_watch_that_keeps_sleeping_is_named(live, visit):
    server = live()
    page = visit(server.page)
    sent = messages(apple_watch(rested(simulate("L").recording, 9)))
    server.send(one | {"messageId": at} for at, one in enumerate(sent[:3] + sent[5:6] + sent[8:10]))
    expect(page.locator("#hint")).to_contain_text("Heart Rate")


def test_words_are_completed_and_the_users_own_are_kept_and_pruned(live, visit):
    server = live(english=True)
    driver.complete_and_prune(visit(server.page))
    saved = (server.data / "vocabulary.txt").read_text()
    assert "CALL" in saved and "Zorblat" not in saved
