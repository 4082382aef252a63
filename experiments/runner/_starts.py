"""Trying what each cell starts from, before hours are spent on the others."""

from collections.abc import Sequence

from experiments.runner.cell import short_digest
from experiments.runner.protocols import Job
from sclair_edge import SclairError
from sclair_tf.cli import complain
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training._encoder_file import encoder_file
from sclair_tf.training.recipe import Recipe


def able_to_start(jobs: Sequence[Job]) -> list[Job]:
    """Those whose weights or own encoder can be loaded. The others are named, with the cause."""
    groups: dict[str, list[Job]] = {}
    for job in jobs:
        shape = job.cell.changes.get("shape", {})
        if encoder_file(job.cell.encoder) or shape.get("weights", "none") != "none":
            key = short_digest([job.cell.encoder, shape.get("weights", shape)])
            groups.setdefault(key, []).append(job)
    skipped: list[Job] = []
    for group in groups.values():
        try:
            _load(group[0].cell.recipe())
        except SclairError as error:
            complain(f"skipping {len(group)} cells of {group[0].cell.encoder}: {error}")
            skipped += group
    return [job for job in jobs if job not in skipped]


def _load(recipe: Recipe) -> None:
    start_tensorflow("running an experiment")
    from sclair_tf.encoders._own import own_classifier
    from sclair_tf.encoders.backbones import starting_weights

    if file := encoder_file(recipe.encoder):
        own_classifier(file, 2, False, **recipe.shape)
    else:
        starting_weights(recipe.encoder, recipe.shape["image_size"], recipe.shape["weights"])
