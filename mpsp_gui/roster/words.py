"""Small pieces of English that messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


def counted(number: int, noun: str, plural: str = "") -> str:
    """'1 duty', '2 duties'."""
    if number != 1:
        noun = plural or (noun[:-1] + "ies" if noun.endswith("ty") else noun + "s")
    return f"{number:,} {noun}"


def listed(items: Iterable[str], most: int = 8, joiner: str = "and") -> str:
    """'A, B and C', cut short after `most` items."""
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f" {joiner} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")


def folded(text: str) -> str:
    """The form in which two names or codes count as the same: letter case and spacing aside."""
    return " ".join(text.split()).casefold()


def nearest(text: str, known: Iterable[str]) -> str:
    """' Did you mean “CLINIC”?', to follow a sentence; nothing if no spelling is near."""
    spellings = {folded(each): each for each in known}
    close = get_close_matches(folded(text), spellings, n=1, cutoff=0.5)
    return f" Did you mean “{spellings[close[0]]}”?" if close else ""
