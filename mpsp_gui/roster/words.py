"""Small pieces of English that messages share."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    """'1 duty', '2 duties'."""
    if number != 1:
        noun = plural or (noun[:-1] + "ies" if noun.endswith("ty") else noun + "s")
    return f"{number:,} {noun}"


def listed(items: Iterable[str], most: int = 8) -> str:
    """'A, B and C', cut short after `most` items."""
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")


def folded(text: str) -> str:
    """The form in which two names or codes count as the same: letter case and spacing aside."""
    return " ".join(text.split()).casefold()
