"""What the stream model reads besides letters, in the order of its outputs."""

from string import digits

DIGITS = tuple(digits)
# A twist of the forearm, and swipes to the right, up and to the left: each out and back.
COMMANDS = ("delete", "enter", "digits", "pause")
