"""What `sclair live` was started with."""

from dataclasses import dataclass, field
from pathlib import Path

from sclair_edge import Profile, WordDecoder
from sclair_edge.models.model import is_stream_model
from sclair_edge.readers.options import Options, parse_options
from sclair_edge.text.words import SPACE_SECONDS


@dataclass(frozen=True)
class Settings:
    """As the flags. words, learn: None leaves it as last set on the page, and at first on."""

    data: Path
    model: str | None = None
    axes: str | None = None
    profile: Profile | str | None = None
    lexicon: str | None = None
    words: bool | None = False
    pause: float = SPACE_SECONDS
    reading: Options = field(default_factory=parse_options)
    commands: bool = True
    digits: bool = False
    learn: bool | None = False
    remember: bool = False
    attentive: bool = False
    complete: bool = False
    vocabulary: Path | None = None

    @property
    def letter_model(self) -> str | None:
        return None if is_stream_model(self.model) else self.model

    def decoder(self, labels: tuple[str, ...]) -> WordDecoder:
        return WordDecoder(labels, self.lexicon, pause=self.pause, complete=self.complete)
