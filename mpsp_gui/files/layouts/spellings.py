"""Which spellings are one person. Only what cannot be two people is merged unasked."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from mpsp_gui.files.day_names import plain
from mpsp_gui.files.layouts.findings import Findings
from mpsp_gui.files.layouts.vocabulary import HONORIFIC
from mpsp_gui.roster.words import folded

_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_MOST_COMPARED = 400


@dataclass(frozen=True)
class Spelling:
    text: str
    count: int
    """Of duties and absences."""
    person: str
    """The physician that it is taken for; '' for nobody."""
    perhaps: str = ""
    """Another physician, whom it may mean."""


def usual_forms(texts: Iterable[str]) -> dict[str, str]:
    """For each folded text its commonest form; one in mixed case goes before one that is all small."""
    counts = Counter(texts)
    forms: dict[str, str] = {}
    for text in sorted(counts, key=lambda text: (text.islower(), -counts[text], text.isupper())):
        forms.setdefault(folded(text), text)
    return {key: forms[key] for key in map(folded, counts)}


def spellings_in(findings: Findings, chosen: Mapping[str, str], known: Sequence[str]) -> dict[str, Spelling]:
    """By folded name, in the sheet's order. `known` are the open roster's names, whose spelling is kept."""
    forms = usual_forms([*findings.people, *(entry.person for entry in findings.entries)])
    slots = defaultdict[str, set[object]](set)
    for entry in findings.entries:
        slots[folded(entry.person)].add((entry.day, entry.shift))
    rows_are_people = bool(findings.people)
    person = {folded(name): name for name in known}
    owners = defaultdict[str, list[str]](list)
    for key in [*person, *sorted(forms, key=lambda key: (-len(slots[key]), forms[key].isascii()))]:
        rivals = {other for each in _keys(key) for other in owners[each] if _titles_agree(key, other)}
        apart = [other for other in rivals if not (rows_are_people and slots[key] & slots[other])]
        if key not in person:
            person[key] = person[apart[0]] if len({person[other] for other in apart}) == 1 else forms[key]
        for each in _keys(key):
            owners[each].append(key)
    usual = {
        name: len(slots[key]) + 1000 * (name in known) for key, name in person.items() if folded(name) == key
    }

    def spelling(key: str) -> Spelling:
        if key in chosen:
            return Spelling(forms[key], len(slots[key]), person.get(folded(chosen[key]), chosen[key]))
        own = person[key]
        likelier = (
            [name for name, count in usual.items() if count > usual[own] or own.startswith(f"{name} ")]
            if len(usual) <= _MOST_COMPARED
            else []
        )
        alike = (name for name in likelier if _alike(own, name))
        free = (name for name in alike if len(slots[key] & slots[folded(name)]) <= len(slots[key]) // 4)
        return Spelling(forms[key], len(slots[key]), own, next(free, ""))

    return {key: spelling(key) for key in forms}


def _parts(name: str) -> list[str]:
    parts = re.findall(r"[^\s.,_-]+", re.sub("['’`´]", "", name))
    return [part for part in parts if part not in HONORIFIC] or parts


def _keys(name: str) -> set[str]:
    """The same whatever the accents, the punctuation, the title or the side that a comma puts first."""
    family, comma, given = name.partition(",")
    names = (name, f"{given} {family}") if comma else (name,)
    return {"".join(_parts(plain(form))) for each in names for form in (each, each.translate(_SPELT_OUT))}


def _titles_agree(one: str, other: str) -> bool:
    """Mr Ash and Dr Ash are two people."""
    titles = [set(re.findall(r"\w+", name)) & HONORIFIC for name in (one, other)]
    return not all(titles) or titles[0] == titles[1]


def _alike(one: str, other: str) -> bool:
    if re.fullmatch(rf"{re.escape(other)}(?: ?\(.*\)| - .*| \d+)", one):  # a grade, a remark or a tally
        return True
    if re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    a, b = (_parts(plain(name)) for name in (one, other))
    if not a or not b:
        return False
    short, long = sorted((a, b), key=lambda parts: len("".join(parts)))
    if any(len(part) > 2 and part in long for part in short) and all(
        any(whole.startswith(part) for whole in long) for part in short
    ):
        return True
    differing = set(a) ^ set(b)
    if all(len(part) == 1 for part in differing):  # Doctor A and Doctor B
        return False
    matcher = SequenceMatcher(None, "".join(a), "".join(b))
    return len("".join(short)) > 3 and matcher.quick_ratio() >= 0.8 and matcher.ratio() >= 0.8
