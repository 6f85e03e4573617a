"""The one exception and the one warning that users are meant to see."""

import difflib
import re
from collections.abc import Iterable, Mapping

_LIKENESS = 0.65  # "fgo" is 0.67 like "fog", and "heading" is 0.62 like "height".
_SHORTEST_PART = 3


class UserError(ValueError):
    """A mistake that the user can put right. The message names the cause and the remedy in a line or two."""


class WrongKind(UserError, TypeError):
    """An argument of the wrong kind. Programs that expect Python's usual TypeError catch it too."""


class Notice(UserWarning):
    """Something that was done for the user and that they should know of. Issue it with `warnings.warn`."""


def shown(value: object) -> str:
    """Quote a user's value for a message: on one line, without control characters, and short."""
    text = re.sub(r"\n\s*", " ", repr(value))
    return text if len(text) <= 60 else text[:57] + "..."


def folded(name: object) -> str:
    """A name without what people vary freely: case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", str(name)[:100].casefold())


def closest(name: object, known: Iterable[str], other_names: Mapping[str, str] | None = None) -> str | None:
    """The known name that was probably meant: one that is spelt much like it, or else one of which it is a part.

    `other_names` lead from what people also call a thing to its known name.
    """
    meanings = {folded(other): meant for other, meant in (other_names or {}).items()}
    meanings |= {folded(meant): meant for meant in known}
    wanted = folded(name)
    found = difflib.get_close_matches(wanted, meanings, 1, _LIKENESS) or [
        key for key in meanings if len(wanted) >= _SHORTEST_PART and (key.startswith(wanted) or key.endswith(wanted))
    ]
    return meanings[found[0]] if found else None


def did_you_mean(meant: str | None) -> str:
    """A sentence to follow another, or nothing."""
    return f" Did you mean {meant}?" if meant else ""


def unknown(kind: str, name: object, known: Iterable[str], other_names: Mapping[str, str] | None = None) -> UserError:
    """The error for a name that is not among the known ones."""
    names = list(known)
    hint = did_you_mean(closest(name, names, other_names)) if isinstance(name, str) else ""
    choice = f"Choose from: {', '.join(names)}." if names else "There are none."
    return UserError(f"unknown {kind} {shown(name)}.{hint} {choice}")
