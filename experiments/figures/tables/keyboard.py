"""Commands and digits."""

from experiments.figures.tables import GROUPS, Figure, columns, figure, load, markdown, share
from sclair_edge.stream.symbols import COMMANDS

_RESTS = {"fluent": "1 s of rest", "no pauses": "no rest"}


def commands() -> str:
    kinds = {"found": "all takes", "whole_found": "whole takes"}
    rows = [
        [f"`{name}`", f"{group} people"]
        + [f"{found[manner][name][kind]:.0%}" for manner in _RESTS for kind in kinds]
        for name in COMMANDS
        for group in GROUPS
        for found in [load(f"keyboard/{group}")["found"]]
    ]
    head = (f"found with {rest}, {takes}" for rest in _RESTS.values() for takes in kinds.values())
    return markdown(["command", "by", *head], rows)


def false_commands() -> str:
    def commands_in(part: str) -> Figure:
        return lambda own: str(sum(own[part]["commands"].values()))

    rows = {
        "letters written, in sentences with no rests": figure(",", "fired", "letters"),
        "commands set off by those letters": commands_in("fired"),
        "hours of daily life": figure(".1f", "daily_life", "hours"),
        "commands set off in those hours": commands_in("daily_life"),
        "times that those hours wrongly end a pause": figure("d", "daily_life", "wakings"),
        "real `pause` swipes that rightly end a pause": share("woken"),
    }
    return columns("", {f"{group} people": load(f"keyboard/{group}") for group in GROUPS}, rows)


def digits() -> str:
    phone, stand_ins = load("digits/phone"), load("digits/stand-ins")
    rows = {
        f"phone-digits' {phone['takes']} takes, with none of them in training": phone["right"],
        **{
            f"the ten stand-ins ({' '.join(stand_ins['letters'])}) of `{name}`": stand_ins[name]
            for name in ("band:unseen", "band:validation", "noraxon")
        },
    }
    return markdown(
        ["single takes", "read right"], [[at, f"{own:.1%}"] for at, own in rows.items()]
    )
