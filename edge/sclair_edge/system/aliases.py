"""Released module paths that have moved, and the import hook that keeps them working."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import Any

MOVED = {
    "sclair_edge.atomic": "sclair_edge.system.atomic",
    "sclair_edge.axes": "sclair_edge.motion.axes",
    "sclair_edge.catalogue": "sclair_edge.models.catalogue",
    "sclair_edge.doubts": "sclair_edge.profiles.mislabelled",
    "sclair_edge.enrolment": "sclair_edge.profiles.enrolment",
    "sclair_edge.feature_sets": "sclair_edge.features.sets",
    "sclair_edge.geometry": "sclair_edge.motion.geometry",
    "sclair_edge.imaging": "sclair_edge.features.imaging",
    "sclair_edge.model": "sclair_edge.models.model",
    "sclair_edge.model_info": "sclair_edge.models.description",
    "sclair_edge.profile": "sclair_edge.profiles.profile",
    "sclair_edge.recording": "sclair_edge.motion.recording",
    "sclair_edge.resample": "sclair_edge.motion.resample",
    "sclair_edge.single": "sclair_edge.spotting.single",
    "sclair_edge.stderr": "sclair_edge.system.stderr",
    "sclair_edge.tflite_file": "sclair_edge.models.tflite_file",
    "sclair_tf.export_recurrent": "sclair_tf.export.recurrent",
    "experiments.ablation": "experiments.shipped.ablation",
    "experiments.compact_runs": "experiments.shipped.compact_runs",
    "experiments.enrolment": "experiments.shipped.enrolment",
    "experiments.fit_judge": "experiments.shipped.fit_judge",
    "experiments.folds": "experiments.shipped.folds",
    "experiments.footprint": "experiments.shipped.footprint",
    "experiments.letters": "experiments.shipped.letters",
    "experiments.recordings": "experiments.shipped.recordings",
    "experiments.ship": "experiments.shipped.ship",
    "experiments.spotting": "experiments.shipped.spotting",
    "experiments.stopwatch": "experiments.shipped.stopwatch",
    "experiments.stream_scores": "experiments.shipped.stream_scores",
    "experiments.unit_estimator": "experiments.shipped.unit_estimator",
    "experiments.words": "experiments.shipped.words",
    "sclair_edge.features.compiled": "sclair_edge.compat.compiled",
    "sclair_edge.spotting.feed": "sclair_edge.compat.feed",
    "sclair_tf.firmware.constants": "sclair_edge.compat.constants",
}
_FROZEN = "compiled features feed judge lexicon mounting personal segmenter spotting words wrist"
MOVED |= {f"sclair_edge.{name}": f"sclair_edge.compat.{name}" for name in _FROZEN.split()}


def install(package: str) -> None:
    """Call from the `__init__` of a package that has lost modules, or has taken a module's name."""
    if _HOOK not in sys.meta_path:
        sys.meta_path.append(_HOOK)

    def old_attribute(name: str) -> Any:
        if moved := MOVED.get(f"{package}.{name}"):
            return import_module(moved)
        if package in MOVED and name[0] != "_" and not find_spec(f"{package}.{name}"):
            return getattr(import_module(MOVED[package]), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    # Set from here, it is hidden from mypy, which so refuses the old names in our own source.
    vars(sys.modules[package]).setdefault("__getattr__", old_attribute)


class _Hook:
    """A finder and loader that gives the moved module itself, so its state exists only once."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        moved = find_spec(MOVED[name]) if name in MOVED else None
        loader: Any = self
        return moved and ModuleSpec(name, loader, origin=moved.origin)

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's default will do, since `exec_module` replaces it."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs."""
        moved: Any = find_spec(MOVED[name])
        return moved.loader.get_code(moved.name)


_HOOK = _Hook()
