import re
from pathlib import Path

import keras
import numpy as np

from experiments.shipped.recordings import phone_letters
from experiments.shipped.spotting import rotated
from sclair_edge.motion import geometry
from sclair_tf import evaluate, load, open_model

GUIDE = Path(__file__).parents[2] / "docs" / "training.md"
TEACHERS, OTHERS = ("user6", "user10"), ("user7", "user8", "user9")
ASKEW = geometry.rotation_matrices(np.radians([0, -45, 0]))


def test_the_documented_fine_tuning_helps_other_writers(real_data, tmp_path, monkeypatch):
    """Writers whom the shipped model has never seen, with a phone held askew."""
    takes = phone_letters()
    monkeypatch.chdir(tmp_path)
    for at, (letter, take) in enumerate(takes):
        writer = take.source.partition(".")[0]
        if writer in TEACHERS + OTHERS and take.duration > 0.4:
            folder = "my-letters" if writer in TEACHERS else "others"
            askew = rotated(take.remounted("-y,x,z"), ASKEW)
            askew.save(Path(folder, writer, letter, f"{at}.csv"))
    keras.utils.set_random_seed(0)
    exec(re.search(r"### Fine-tuning.*?```python(.*?)```", GUIDE.read_text(), re.S)[1], {})
    others = load("others")
    before, after = (
        evaluate(*open_model(model), others)["accuracy"] for model in ("letters", "tuned.keras")
    )
    assert after > before + 0.03
