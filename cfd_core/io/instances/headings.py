"""What a heading or a label says about its column or row."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto

from cfd_core.io.instances import words
from cfd_core.io.tables.units import split_unit, time_unit


class Role(Enum):
    JOB = auto()
    ID = auto()
    STAGE = auto()
    STEP = auto()
    TIME = auto()
    DUE = auto()
    TOTAL = auto()
    STATISTIC = auto()
    EXTREME = auto()
    START = auto()
    END = auto()
    OTHER = auto()


STAGE_ROLES = (Role.STAGE, Role.STEP)
CORNER_ROLES = (Role.JOB, Role.ID, *STAGE_ROLES)


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_ROLES = {_plain(word): role for role in Role for word in getattr(words, role.name).split()}
_FILLER = set(words.FILLER.split())
_STAGE_OR_NOT = set(words.STAGE_OR_NOT.split())
_DUE_PHRASES = {tuple(phrase.split()) for phrase in words.DUE_PHRASES.split(",")}
_OPERATIONS = tuple(_plain(words.OPERATION).split())
_COMPOUND_ID = re.compile(r"(.{2,}?)s?(id|no|nr|num|number|nummer|name)")
_OTHER_UNIT = re.compile(
    r"[%$€£¥][)\]]?$|^[%$€£¥] |"
    r"[(\[](kg|g|t|lbs?|mm|cm|m2|m²|l|ml|pcs|stk|units|eur|usd|gbp|°c)\.?[)\]]"
)
_NUMBERED = re.compile(
    r"(?:p |t |(?:proc\w* )?(?:times?|hours|minutes) (?:on |at |in |for )?)?"
    r"(\D+?) ?(?:no )?(?:\d+|(?<= )[a-z]|(?<= )[ivx]+)"
)
_SHORT_FORMS = {"j": Role.JOB} | dict.fromkeys(("m", "mach", "ws", "st", "wc", "stg"), Role.STAGE)
_LONGEST = 200


def words_of(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST])
    return re.findall(r"n[°º]|[^\W\d_]+|\d+|[#№∑]", _plain(spaced))


def role_of(heading: str) -> Role | None:
    """None for a name of its own, such as “Weld”, “Order picking” or “Machine 2”."""
    name = split_unit(heading)[0]
    found = words_of(re.sub(r"(?<=\S) ?\(.*\)", "", name[:_LONGEST]))
    found = [word for word in found if word not in _FILLER] or found
    if found[1:] == ["j"]:
        found = ["".join(found)]
    roles = [_word_role(word) for word in found]
    if Role.DUE in roles or {tuple(found[:2]), tuple(found[-2:])} & _DUE_PHRASES:
        return Role.DUE
    if _OTHER_UNIT.search(name.lower()):
        return Role.OTHER
    if not found or found[-1].isdigit():
        return Role.ID if found[:1] == ["unnamed"] else None
    if time_unit(name) and len(name) > 1 and roles[0] not in (Role.OTHER, Role.EXTREME):
        return Role.TIME
    if None in roles:
        # The last word says what is measured: “Drawing no” and “Unit cost”, but not “Cost check”.
        stage = name != heading or (found[-1] in _STAGE_OR_NOT and looks_like_stage(name))
        measured = roles[-1] in (Role.ID, Role.OTHER) and len(found[-1]) > 1
        return Role.OTHER if measured and not stage else None
    ranked = (Role.TOTAL, Role.STATISTIC, Role.START, Role.END, Role.OTHER, Role.TIME)
    return next(role for role in (*ranked, *STAGE_ROLES, *Role) if role in roles)


def _word_role(word: str) -> Role | None:
    if word in _ROLES:
        return _ROLES[word]
    compound = _COMPOUND_ID.fullmatch(word)
    return _ROLES.get(compound[1]) if compound else None


def corner_role(heading: str) -> Role | None:
    """What a table's corner says its rows are. In “Job \\ Machine” that is the first part."""
    role = role_of(re.split(r"[\\/|↓]", heading)[0])
    return role if role in CORNER_ROLES else None


def mentions(text: str, role: Role) -> bool:
    return any(_ROLES.get(word) is role for word in words_of(text))


def series_role(label: str) -> Role | None:
    """JOB for “J1” or “Order 17”, and STAGE for “M1” or “Station B”."""
    numbered = _NUMBERED.fullmatch(" ".join(words_of(split_unit(label)[0])))
    role = numbered and (_SHORT_FORMS.get(numbered[1]) or _word_role(numbered[1].split()[0]))
    return Role.STAGE if role in STAGE_ROLES else Role.JOB if role is Role.JOB else None


def looks_like_stage(label: str) -> bool:
    first = words_of(label)[:1]
    return bool(first and first[0].startswith(_OPERATIONS)) or series_role(label) is Role.STAGE


def in_series(label: str, others: Sequence[str]) -> bool:
    """Whether a label is made like one of the others: C after A and B, or P7 after P6."""
    stem = re.sub(r"\d+", "0", label)
    return bool(label) and any(
        re.sub(r"\d+", "0", other) == stem
        or (len(other) == len(label) and other[:-1] == label[:-1])
        for other in others
    )


def is_sentence(text: str) -> bool:
    return len(text.split()) > 3 or ":" in text or text.endswith(".") or text.startswith(("*", "("))
