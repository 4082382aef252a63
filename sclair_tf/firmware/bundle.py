"""Gathering the C library, a model and a profile into a folder."""

from dataclasses import dataclass, replace
from pathlib import Path

from sclair_edge import Profile, SclairError
from sclair_edge.core.settings import BOARD, LEAST_BELIEF
from sclair_edge.features.causal import CAUSAL
from sclair_edge.host import Setup
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model, shipped
from sclair_edge.motion.axes import OUR_AXES, axes_name, parse_axes
from sclair_edge.profiles.classifier import classifier_fields, profile_fields
from sclair_edge.profiles.profile import model_for
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import Lexicon
from sclair_tf.firmware._generated import network_source
from sclair_tf.firmware.graph import Graph
from sclair_tf.firmware.model_files import Contents, output_tensors
from sclair_tf.firmware.network import ARENA_HEADROOM, Network

__all__ = ["ARENA_HEADROOM", "AUTO", "Bundle", "bundle_of", "library_folder", "output_tensors"]

AUTO = "auto"  # in place of a mounting, for the library to find it
_COPIED = (
    "sclair*.[ch] firmware/sclair* examples/*/*.ino README.md CMakeLists.txt library.properties"
)
_LICENCE = "english.LICENSE"
# Earlier releases wrote these too. Left in the folder, they would be compiled with the new ones.
_FORMER = [
    f"sclair_{name}.c"
    for name in ("features", "fluent", "opinion", "profile", "shown", "sweep", "words")
]
_FORMER += [
    f"sclair_{name}.h"
    for name in ("causal", "constants", "fluent", "internal", "state", "steps", "tables")
]
# A user may have files of these names too. Ours have the mark.
_BUILD_FILES, _MARK = ("CMakeLists.txt", "library.properties"), b"Written by sclair export"


@dataclass(frozen=True)
class Bundle:
    """files: by relative path. networks: every model in it.

    graph, arena, measured: those of the model that was given.
    """

    files: dict[str, bytes]
    graph: Graph
    axes: str
    arena: int
    measured: bool
    networks: tuple[Network, ...] = ()

    def write(self, folder: Path) -> list[Path]:
        """Returns the user's own build files, which stay as they are."""
        check_folder(folder)
        there = [folder / name for name in _BUILD_FILES if (folder / name).is_file()]
        kept = [path for path in there if _MARK not in path.read_bytes()]
        for name in _FORMER if (folder / "sclair_model.h").exists() else ():
            (folder / name).unlink(missing_ok=True)
        for name, content in self.files.items():
            if folder / name not in kept:
                atomic.write_bytes(folder / name, content)
        return kept


def library_folder() -> Path:
    """Inside the package once installed, and edge/c in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "c" if (package / "c").is_dir() else package.parents[1] / "edge" / "c"


def check_folder(folder: Path) -> None:
    """A bundle has a README.md, which must not replace somebody's own."""
    if folder.exists() and not folder.is_dir():
        raise SclairError(f"{folder}: is a file; give --firmware a folder")
    if (folder / "README.md").exists() and not (folder / "sclair_model.h").exists():
        raise SclairError(f"{folder}: has a README.md of its own; give --firmware a new folder")


def check_features(info: ModelInfo, source: object) -> None:
    if info.features not in ("arm", CAUSAL):
        raise SclairError(
            f"{source}: reads {info.features} features, and the firmware computes only arm and "
            "causal features; train with the encoder compact or stream"
        )


def bundle_of(
    model: Model | StreamModel,
    source: object,
    axes: str | None = None,
    profile: Profile | None = None,
    *,
    lexicon: Lexicon | None = None,
    threshold: float = LEAST_BELIEF,
    generated: bool = False,
) -> Bundle:
    """`source` names the model in errors. Without `axes`, the profile's apply.

    A profile brings the letter model that it was made for along with a stream model.
    threshold: as for `Recognizer`. generated: write the network as C, in place of TFLite Micro.
    """
    check_features(model.info, source)
    if lexicon and isinstance(model, Model):
        raise SclairError(f"{source}: reads cut letters; --lexicon needs a stream model")
    if generated and (profile or isinstance(model, Model)):
        raise SclairError("--engine c: runs only a stream model with no profile; leave it out")
    given = Network.of(model, source)
    networks, fields = [given], None
    if isinstance(model, Model):
        setup = Setup(replace(BOARD, backlog=0), model, threshold=threshold)
    else:
        setup = Setup(BOARD, None, model, threshold=threshold, lexicon=lexicon)
    if profile:
        cut = model if isinstance(model, Model) else model_for(profile)
        profile.check_model(cut)
        if cut.info.labels != model.info.labels:  # the core has one list of labels for both
            raise SclairError(
                f"{profile.source}: is for other labels than {source}; "
                f"export it with its own model, {cut.source}"
            )
        # A profile knows its mounting, so one direction of the forearm is enough.
        setup = replace(setup, letters=cut, preset=replace(setup.preset, directions=1))
        fields = (profile_fields if setup.stream else classifier_fields)(cut.info.labels, profile)
        if cut is not model:
            networks.insert(0, Network.of(cut, cut.source))
    if axes is None and profile:
        axes = profile.axes
    elif axes is None and isinstance(model, Model):
        axes = model.info.axes or OUR_AXES
    axes = AUTO if axes is None else axes_name(parse_axes(axes))
    step = network_source(setup.stream, source) if generated and setup.stream else ""
    contents = Contents(tuple(networks), setup, axes, fields, step)
    texts = {"sclair_model.h": contents.header(), "sclair_model.c": contents.source()}
    texts["sclair_parts.h"] = contents.parts()
    files = {name: text.encode() for name, text in texts.items()}
    if lexicon and _LICENCE.encode() in lexicon.content:  # its credit names it
        files[_LICENCE] = shipped(_LICENCE).read_bytes()
    library = library_folder()
    for path in (path for pattern in _COPIED.split() for path in sorted(library.glob(pattern))):
        name = path.relative_to(library).as_posix().removeprefix("firmware/")
        files.setdefault(name, path.read_bytes())
    return Bundle(files, given.graph, axes, given.arena, given.measured, contents.networks)
