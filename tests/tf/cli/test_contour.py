import json
from xml.etree import ElementTree

import numpy as np
import pytest

from sclair_edge import Recording
from sclair_tf.plots import strokes
from sclair_tf.plots.stroke_text import Stroke, strokes_as_text
from sclair_tf.simulation.writer import simulate


@pytest.fixture
def written(tmp_path):
    def write(text, name="written.csv", mounting="x,y,z"):
        simulate(text).recording.remounted(mounting).save(tmp_path / name)
        return tmp_path / name

    return write


def is_an_l(contour):
    points = np.array(contour)
    corner = points[points.sum(axis=1).argmin()]
    expected = [(-0.57, 0.82), (-0.57, -0.82), (0.57, -0.82)]
    return np.allclose([points[0], corner, points[-1]], expected, atol=0.2)


@pytest.mark.parametrize("axes", [[], ["--axes=-y,x,z"]])
def test_json_has_a_contour_for_each_letter_however_the_band_sits(sclair, written, axes):
    file = written("MELLW", mounting="y,-x,z")
    status, out, _ = sclair("contour", file, "--json", *axes)
    line = json.loads(out)
    assert status == 0 and list(line) == ["file", "contours"] and line["file"] == str(file)
    assert [is_an_l(one) for one in line["contours"]] == [False, False, True, True, False]


def test_bad_files_do_not_lose_the_good_one(sclair, written, tmp_path):
    time, noise = np.arange(200) / 100, np.random.default_rng(0).normal(0, 0.002, (200, 3))
    Recording(time, noise + np.array([0, 0, 9.8]), noise).save(tmp_path / "still.csv")
    good = simulate("L").recording
    scored = [(values - values.mean(0)) / values.std(0) for values in (good.acc, good.gyro)]
    Recording(good.time, *scored).save(tmp_path / "zscored.csv")
    files = [tmp_path / "still.csv", tmp_path / "zscored.csv", tmp_path / "none.csv", written("L")]
    status, out, err = sclair("contour", *files, "--single", "--json")
    still, unitless, missing, fine = map(json.loads, out.splitlines())
    assert status == 1 and "NaN" not in out and "Traceback" not in err
    assert "never moves" in still["error"] and "gravity" in unitless["error"]
    assert missing["contours"] == [] and is_an_l(*fine["contours"])


def test_a_z_scored_letter_is_refused_even_if_it_passes_for_g(sclair, tmp_path):
    wave = np.sin(np.arange(155)[:, None] / 9 * np.arange(1, 7) + np.arange(6))
    wave = (wave - wave.mean(axis=0)) / wave.std(axis=0)
    Recording(np.arange(155) / 62, wave[:, :3], wave[:, 3:]).save(tmp_path / "z.csv")
    units = ["--acc-unit", "g", "--gyro-unit", "rad/s"]
    status, out, err = sclair("contour", tmp_path / "z.csv", "--single", *units)
    assert (status, out) == (1, "") and "physical units" in err


def test_a_sensor_that_slides_without_turning_is_traced(sclair, tmp_path):
    time = np.arange(200) / 100
    push = 4 * np.sin(2 * np.pi * np.clip(time - 0.5, 0, 1))
    acc = np.column_stack([0 * time, 0 * time, 9.8 - push])
    Recording(time, acc, 0 * acc + 0.001).save(tmp_path / "down.csv")
    status, out, _ = sclair("contour", tmp_path / "down.csv", "--single", "--json")
    (contour,) = json.loads(out)["contours"]
    assert status == 0
    np.testing.assert_allclose([contour[0], contour[-1]], [(0, 1), (0, -1)], atol=0.05)


def test_a_picture_names_each_letter_and_keeps_file_names_as_text(sclair, written, tmp_path):
    files = written("ME", "$^$<b>.csv"), written("LZ")
    status, _, _ = sclair("recognize", *files, "--plot", tmp_path / "out.svg")
    picture = (tmp_path / "out.svg").read_text()
    assert status == 0 and ElementTree.fromstring(picture).tag.endswith("svg")
    assert all(f"<!-- {letter}  " in picture for letter in "MELZ") and "%" in picture


def test_the_picture_is_upright_and_starts_dark(tmp_path):
    from matplotlib.image import imread

    corner = np.array([(-0.6, 0.8), (-0.6, -0.8), (0.6, -0.8)])
    strokes.plot_strokes([("", [Stroke(corner, "")])], tmp_path / "l.png")
    red, green, blue, _ = np.moveaxis(imread(tmp_path / "l.png"), 2, 0)
    start = np.argwhere((green < 0.1) & (blue > 0.25)).mean(axis=0)
    end = np.argwhere((green > 0.75) & (blue < 0.45) & (red < 0.6)).mean(axis=0)
    assert (end - start > 40).all()  # further down and to the right


def test_the_terminal_shows_the_direction():
    corner = np.array([(-0.6, 0.8), (-0.6, -0.8), (0.6, -0.8)])
    lines = strokes_as_text([Stroke(corner, "L  99%")]).splitlines()
    assert lines[0].strip() == "o" and lines[-2].endswith("→") and lines[-1].strip() == "L  99%"


def test_a_bare_plot_flag_leaves_the_recording_and_the_json_alone(sclair, written):
    file = written("LZ")
    before = file.read_bytes()
    status, out, err = sclair("recognize", "--json", "--plot", file)
    assert (status, json.loads(out)["text"], file.read_bytes()) == (0, "LZ", before)
    assert err.count("%") == 2


def test_a_wrong_kind_of_picture_is_refused_before_any_work(sclair, tmp_path):
    status, _, err = sclair("contour", "none.csv", "-o", tmp_path / "out.doc")
    assert status == 1 and len(err.splitlines()) == 1 and ".png, .svg" in err
