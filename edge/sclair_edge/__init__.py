"""Everything that runs at recognition time. NumPy and LiteRT only, never TensorFlow."""

from sclair_edge.errors import SclairError
from sclair_edge.motion.mounting import Mounting
from sclair_edge.motion.recording import Recording
from sclair_edge.profiles.enrolment import enroll
from sclair_edge.profiles.learning import Learner
from sclair_edge.profiles.profile import Profile
from sclair_edge.readers import read
from sclair_edge.recognizer import Recognizer
from sclair_edge.result import Command, Letter, Result, Revision, Word
from sclair_edge.system import aliases
from sclair_edge.text.editor import Editor
from sclair_edge.text.transcript import Transcript
from sclair_edge.text.vocabulary import Vocabulary, suggest
from sclair_edge.text.words import WordDecoder
from sclair_edge.writing import enroll_writing

aliases.install(__name__)

__all__ = [
    "Command",
    "Editor",
    "Learner",
    "Letter",
    "Mounting",
    "Profile",
    "Recognizer",
    "Recording",
    "Result",
    "Revision",
    "SclairError",
    "Transcript",
    "Vocabulary",
    "Word",
    "WordDecoder",
    "enroll",
    "enroll_writing",
    "read",
    "suggest",
]
