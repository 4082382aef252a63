"""A whole training run, for any encoder, and the folder that it leaves."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import keras
import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.system import atomic
from sclair_tf import keras_file
from sclair_tf.data import Letters
from sclair_tf.data._pen import PenLetter
from sclair_tf.data.paths import WordPath
from sclair_tf.encoders.stream import _shape_of, stream_network
from sclair_tf.training.compact import train_compact
from sclair_tf.training.curves import save_curves
from sclair_tf.training.few_takes import FewTakes, sweeps_of
from sclair_tf.training.few_takes_recipe import FewTakesRecipe
from sclair_tf.training.paper import train_paper
from sclair_tf.training.picture_settings import PICTURE_ENCODERS
from sclair_tf.training.pictures import train_on_pictures
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.scale import embedding_scale
from sclair_tf.training.stream import _labels_of, train_stream
from sclair_tf.training.stream_recipe import STREAM, StreamRecipe


def train(
    letters: Letters,
    recipe: Recipe | StreamRecipe | FewTakesRecipe,
    folder: Path | None = None,
    *,
    validation: Letters | None = None,
    background: Sequence[np.ndarray] = (),
    paths: Sequence[WordPath] = (),
    start: keras.Model | None = None,
    teacher: keras.Model | None = None,
    pen: Sequence[PenLetter] = (),
) -> tuple[keras.Model, ModelInfo]:
    """Train a model on labelled letters, and return it with its description.

    recipe: says which model. folder: a `Path` to resume from, which gets `model.keras` and curves.
    For the compact and stream models, `validation` adds unseen writers to the curves, and
    `background` is movement that is no writing, as (n, 6) samples at 62 Hz. Both can learn from
    letters written with a `pen`. The stream model also learns from whole words' `paths`, can
    `start` from another one's weights, and can learn from a `teacher`'s outputs.

    >>> model, info = train(load("band:train"), Recipe.of("cnn"), Path("runs/cnn"))
    """
    if len(np.unique(letters.y)) < 2:
        raise SclairError(f"{letters.name}: has only one label; add letters of a second")
    letters = letters.relabelled([letters.labels[i] for i in np.unique(letters.y)])
    if recipe.encoder not in ("compact", STREAM) and (validation is not None or background):
        raise SclairError(
            f"{recipe.encoder}: follows the paper, which takes no --validation or --background; "
            "leave them out, or use --encoder compact"
        )
    if validation is not None:
        if shared := set(validation.writer_names) & set(letters.writer_names):
            raise SclairError(f"{validation.name}: {min(shared)} also trains; split by writer")
        validation = validation.relabelled(letters.labels)
    if isinstance(recipe, StreamRecipe) and start and _may_take_shape(recipe, start):
        recipe = replace(recipe, shape=_shape_of(start))
    if folder:
        extras = [*(path.points for path in paths), *(start.get_weights() if start else ())]
        extras += teacher.get_weights() if teacher else []
        extras += [stroke for take in pen for stroke in take.strokes]
        digest = _digest(letters.samples, letters.y, *background, *extras)
        earlier = _begun(folder)
        if earlier and isinstance(recipe, Recipe):
            recipe = recipe.resuming(earlier)
        _claim(folder, earlier, {**recipe.settings(), "data": digest})
    if isinstance(recipe, StreamRecipe):
        model, histories = train_stream(
            letters, recipe, folder, validation, background, paths, start, teacher, pen
        )
    elif isinstance(recipe, FewTakesRecipe):
        model, histories = FewTakes(letters.labels, recipe, background).train(letters, folder)
    elif recipe.encoder == "compact":
        model, histories = train_compact(letters, recipe, folder, validation, background, pen)
    elif recipe.encoder in PICTURE_ENCODERS:
        model, histories = train_on_pictures(letters, recipe, folder)
    else:
        model, histories = train_paper(letters, recipe, folder)
    if isinstance(recipe, StreamRecipe):
        labels, scale = _labels_of(letters), None
    else:
        labels, scale = letters.labels, embedding_scale(model, recipe.features, letters)
    writers = letters.writer_names
    mountings = {name: axes for name, axes in letters.mountings.items() if name in writers}
    info = ModelInfo(labels, recipe.features, writers, recipe.settings(), scale, mountings)
    if isinstance(recipe, FewTakesRecipe) and not info.reads_writing:
        info = replace(info, sweeps=sweeps_of(letters))
    if folder:
        if histories:  # a forest has no epochs
            save_curves(histories, folder)
        keras_file.save_model(model, info, folder / "model.keras")  # last: it marks a run as done
    return model, info


def _may_take_shape(recipe: StreamRecipe, start: keras.Model) -> bool:
    """If the recipe names no shape, or one of about the same size: small models differ in shape."""
    asked = stream_network(start.output["logits"].shape[-1] - 1, **recipe.shape)
    return not recipe.shape or 0.8 < asked.count_params() / start.count_params() < 1.25


def _digest(*arrays: np.ndarray) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()[:16]


def _begun(folder: Path) -> dict[str, Any] | None:
    """The settings that made the folder's checkpoints, if it has any."""
    if not ((folder / "run.json").exists() and any(folder.glob("*.checkpoint.npz"))):
        return None
    try:
        return dict(json.loads((folder / "run.json").read_text()))
    except (ValueError, TypeError):
        return {}


def _claim(folder: Path, earlier: dict[str, Any] | None, settings: dict[str, Any]) -> None:
    """Refuse to resume from checkpoints that other settings or data made."""
    wanted = json.loads(json.dumps(settings))
    names = () if earlier is None else earlier | wanted
    if changed := [name for name in names if (earlier or {}).get(name) != wanted.get(name)]:
        raise SclairError(
            f"{folder}: holds a run with other {', '.join(changed)}; "
            "choose another -o, or delete the folder to start again"
        )
    atomic.write_json(folder / "run.json", settings)
