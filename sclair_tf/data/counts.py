"""Undoing the z-score of a published letter, where its samples are still sensor counts."""

import numpy as np

from sclair_edge.motion.recording import GRAVITY

# The Microsoft Band 2: 4096 counts per g and 32.8 per deg/s.
UNITS_PER_COUNT = np.repeat([GRAVITY / 4096, np.radians(1 / 32.8)], 3)
_MOST_COUNTS_IN_GAP = 64
_WHOLE = 0.05


def true_length(letter: np.ndarray) -> int:
    """The samples before the constant tail that zero-padding left.

    A tail of one sample looks like no tail here; `recover` tells them apart.
    """
    moving = np.flatnonzero((letter != letter[-1]).any(axis=1))
    length = moving[-1] + 1 if len(moving) else 0
    return len(letter) if length == len(letter) - 1 else int(length)


def count_size(channel: np.ndarray) -> float | None:
    """The largest step that all differences between the values are whole multiples of."""
    gaps = np.sort(np.diff(np.unique(channel)))
    gaps = gaps[gaps > 1e-9]
    if len(gaps) < 8:
        return None
    # The smallest gap may be several counts, and carries rounding error: refine by least squares.
    small = gaps[:24]
    whole = (small * np.arange(1, _MOST_COUNTS_IN_GAP + 1)[:, None] / small[0]).round()
    steps = whole @ small / (whole**2).sum(axis=1)
    fits = np.abs(small / steps[:, None] - whole).max(axis=1) < _WHOLE
    if not fits.any():
        return None
    step = steps[fits.argmax()]
    for values in (gaps, channel - channel.min()):
        counts = (values / step).round()
        step = values @ counts / (counts @ counts)
    return float(step) if np.abs(values / step - counts).max() < _WHOLE else None


def recover(letter: np.ndarray) -> tuple[np.ndarray, bool, bool]:
    """Return the letter without padding, whether its scale is physical, and whether its zero is."""
    length = true_length(letter)
    steps = [count_size(channel) for channel in letter.T]
    has_scale = None not in steps
    if has_scale:
        letter = letter * UNITS_PER_COUNT / np.array(steps)
    if length == len(letter) and _ends_on_padding(letter, has_scale):
        length -= 1
    has_zero = length < len(letter)
    return letter[:length] - letter[-1] if has_zero else letter, has_scale, has_zero


def _ends_on_padding(letter: np.ndarray, has_scale: bool) -> bool:
    """Gravity vanishes in a padded sample, so the accelerometer jumps."""
    if not has_scale:
        jumps = np.abs(np.diff(letter[:, [0, 2]], axis=0))
        return bool((jumps[-1] > 2 * jumps[:-1].max(axis=0)).all())
    jump = np.linalg.norm(letter[-1, :3] - letter[-2, :3]) / GRAVITY
    mean = np.linalg.norm(letter[:-1, :3].mean(axis=0) - letter[-1, :3]) / GRAVITY
    return bool(jump > 0.6 and 0.85 < mean < 1.15)
