"""The examples in the docs of release 268d622, as its users copied them."""

import numpy as np

from sclair_edge import Command, Editor, Learner, Recognizer, WordDecoder, enroll_writing, read
from sclair_edge.features import compiled
from sclair_edge.text.bounded import BoundedDecoder
from sclair_tf import simulate
from tests.released.probes import HELLO, LATER_FILES, sclair


def test_a_fluent_sentence_as_words(tmp_path):
    sclair("simulate", "SEE YOU AT SEVEN", "--fluent", "-o", tmp_path / "sentence.csv")
    assert sclair("recognize", tmp_path / "sentence.csv", "--words") == "SEE YOU AT SEVEN\n"
    recognizer = Recognizer()
    letters = recognizer.recognize(tmp_path / "sentence.csv").letters
    decoder = WordDecoder(recognizer.labels)
    assert " ".join(word.word for word in decoder.decode(letters)) == "SEE YOU AT SEVEN"
    transcript = decoder.begin()
    final = [word for letter in letters for word in transcript.add(letter)]
    assert [word.word for word in [*final, *transcript.pending()]] == ["SEE", "YOU", "AT", "SEVEN"]
    assert " ".join(word.word for word in [*final, *transcript.finish()]) == "SEE YOU AT SEVEN"


def test_a_live_feed_into_an_editor():
    feed, recognizer = simulate("HELLO WORLD <delete> THERE").recording, Recognizer(commands=True)
    editor, commands = Editor(WordDecoder(recognizer.labels)), []
    for sample in zip(feed.time, feed.acc, feed.gyro, strict=True):
        for letter in recognizer.push(*sample):
            commands += [letter.command] if isinstance(letter, Command) else []
            editor.add(letter)
    editor.write(recognizer.flush())
    assert (editor.text, editor.sentences, commands) == ("HELLO THERE", "Hello there", ["delete"])
    assert editor.correcting and not recognizer.modes.digits and not recognizer.modes.paused
    first = editor.entries[0]
    assert (first.text, first.word.raw, first.chosen) == ("HELLO", "HELLO", False)
    assert all(isinstance(choice, str) for choice in first.choices)
    editor.choose(0, "Hi")
    assert (editor.text, editor.entries[0].chosen) == ("Hi THERE", True)
    editor.undo()
    assert editor.text == "HELLO THERE"


def test_digits():
    assert Recognizer(digits=True).recognize(simulate("2038").recording).text == "2038"


def test_reading_as_the_firmware_does():
    recording = simulate("LIGHTS ON", fluent=True).recording
    letters = Recognizer("small", firmware=True).recognize(recording).letters
    assert BoundedDecoder(LATER_FILES.with_name("words.txt")).decode(letters) == ["LIGHTS ON"]


def test_learning_from_writing():
    recognizer, learner = Recognizer(), Learner()
    (word,) = WordDecoder(recognizer.labels).decode(recognizer.recognize(HELLO).letters)
    assert learner.learn(word, "HELLO") == 5
    for profile in (learner.profile("x,y,z"), enroll_writing([read(HELLO)])):
        assert set(profile.learnt_letters) == set("HELO")
        assert profile.learnt_letters["L"].embeddings.dtype == np.int8
        recognizer.use(profile)
        assert recognizer.recognize(HELLO).text == "HELLO"


def test_asking_whether_the_extension_is_in_use():
    assert isinstance(compiled.in_use(), bool)
