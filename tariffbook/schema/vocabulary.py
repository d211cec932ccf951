"""The wording that Tariffbook understands: the shipped file, plus any that a user adds."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from tariffbook.schema.dimensions import DECLARATIONS, WORDED
from tariffbook.schema.encoding import decode
from tariffbook.schema.errors import InputError
from tariffbook.schema.validation import first_violation

_NOT_WORD = re.compile(r"[^a-z0-9&]+")
_NOT_LETTER = re.compile(r"[^a-z0-9&]")
_PER = re.compile(r"(?i)\b(?:per|for each)\b|/")
_GAP = r"(?: ++(?!per )[a-z0-9&]++){1,3}?"


def starting(words: str) -> re.Pattern[str]:
    """Matches at the start of a word only: "late" is in "later", and not in "related"."""
    return re.compile(rf"(?<![^\W_]){re.escape(words)}", re.IGNORECASE)


def plain(text: str) -> str:
    """Lower-case words with single spaces: "Non-8YY, Orig." is "non 8yy orig"."""
    return _NOT_WORD.sub(" ", text.lower()).strip()


ShortForms = Mapping[str, Iterable[str]]
"""Each word's usual abbreviations. One that ends in a point is that word only with the point."""


class _Spelling:
    """Lets each word of a phrase be written short."""

    def __init__(self, short: ShortForms) -> None:
        # A significant point becomes a digit, so that it survives `plain` and keeps its place.
        self._forms = {w: [f.lower().replace(".", "0") for f in fs] for w, fs in short.items()}
        pointed = {re.escape(f[:-1].lower()) for fs in short.values() for f in fs if f[-1] == "."}
        self._pointed = re.compile(rf"\b({'|'.join(sorted(pointed)) or '$^'})\.")

    def pattern(self, phrase: str) -> str:
        parts = (" ++".join(map(self._word, plain(part).split())) for part in phrase.split("..."))
        return f"{_GAP} ++".join(parts) + "s?"

    def _word(self, word: str) -> str:
        forms = [word, *self._forms.get(word, ())]
        forms += [f"{word}0"] if self._pointed.match(f"{word}.") else []
        return f"(?:{'|'.join(forms)})" if len(forms) > 1 else word

    def spaced(self, text: str) -> str:
        """`text` in lower case with its punctuation blanked, and every word still in its place."""
        lower = text.lower()
        lower = self._pointed.sub(r"\g<1>0", lower) if "." in lower else lower
        return _NOT_LETTER.sub(" ", lower)


class Lexicon:
    """Phrases, and what each means."""

    def __init__(self, meanings: Mapping[str, Iterable[str]], spelling: _Spelling) -> None:
        self._spelling = spelling
        entries = [(phrase, meaning) for meaning, ps in meanings.items() for phrase in ps]
        entries.sort(key=lambda entry: (-len(plain(entry[0]).split()), "..." in entry[0]))
        self._meanings = [meaning for _, meaning in entries]
        self._phrases = [phrase for phrase, _ in entries]
        self.find = lru_cache(maxsize=4096)(self._find)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        choices = "|".join(f"({self._spelling.pattern(phrase)})" for phrase in self._phrases)
        return re.compile(rf"(?<![a-z0-9&])(?:{choices})(?![a-z0-9&])")

    def _find(self, text: str) -> tuple[str, ...]:
        """The distinct meanings in `text`, in the order they appear."""
        found = (self._meanings[(match.lastindex or 1) - 1] for match in self._matches(text))
        return tuple(dict.fromkeys(meaning for meaning in found if meaning != "none"))

    def _matches(self, text: str) -> Iterator[re.Match[str]]:
        return self._pattern.finditer(self._spelling.spaced(text))

    def starts(self, text: str) -> list[int]:
        """Where in `text` each phrase starts."""
        return [match.start() for match in self._matches(text)]

    def without(self, text: str) -> str:
        """The plain words of `text` that are not in any phrase."""
        return " ".join(self._pattern.sub(" ", self._spelling.spaced(text)).split())


class Words:
    """Phrases that all mean the same."""

    def __init__(self, phrases: list[str], spelling: _Spelling) -> None:
        self._lexicon = Lexicon({"yes": phrases}, spelling)
        ordered = sorted(phrases, key=len, reverse=True)
        self.pattern = "(?:{})".format(
            "|".join(re.escape(p).replace(r"\ ", r"\s+") for p in ordered)
        )
        """The phrases as printed, for use inside a case-insensitive regular expression."""

    def within(self, text: str) -> bool:
        return bool(self._lexicon.find(text))

    def starts(self, text: str) -> list[int]:
        """Where in `text` each of the phrases starts."""
        return self._lexicon.starts(text) if self.within(text) else []

    def opens(self, text: str) -> bool:
        """Whether `text` starts with one of the phrases."""
        return any(not plain(text[:start]) for start in self.starts(text)[:1])

    def without(self, text: str) -> str:
        return self._lexicon.without(text)


@dataclass(frozen=True)
class TermRule:
    """How a sentence states one billing term."""

    name: str
    measure: str
    needs: tuple[Words, ...]
    unless: Words | None
    not_beside: Words | None


class Vocabulary:
    """The tables of wording, compiled."""

    def __init__(self, tables: dict[str, Any], additions: str | None = None) -> None:
        self.additions = additions
        """The user's own file, kept with each filing so that it can be read again."""
        spelling = _Spelling(tables["short"])
        self.element = Lexicon(tables["element"], spelling)
        self.service = Lexicon(tables["service"], spelling)
        self.unit = Lexicon(tables["unit"], spelling)
        self.energy_unit = Lexicon(tables["energy_unit"], spelling)
        self.charge = Lexicon(tables["charge"], spelling)
        self.charge_hint = Lexicon(tables["charge_hint"], spelling)
        self.dimensions = {name: Lexicon(tables[name], spelling) for name in WORDED}
        """The wording of each dimension that has any, by the dimension's name."""
        self.bound = Lexicon(tables["bound"], spelling)
        self.territory = Lexicon(tables["territory"], spelling)
        self.incumbents = Words(
            [n for names in tables["territory"].values() for n in names], spelling
        )
        self.long_words: frozenset[str] = frozenset(re.findall(r"[a-z]{8,}", str(tables).lower()))
        self.words = {name: Words(phrases, spelling) for name, phrases in tables["words"].items()}
        self.terms = tuple(
            TermRule(
                name,
                rule["measure"],
                tuple(Words(phrases, spelling) for phrases in rule["needs"]),
                Words(rule["unless"], spelling) if rule.get("unless") else None,
                Words(rule["not_beside"], spelling) if rule.get("not_beside") else None,
            )
            for name, rule in tables["terms"].items()
        )

    def is_priced_per(self, text: str) -> bool:
        """Whether it gives a basis that only a price has: "per kWh", "/month"."""
        bases = _PER.split(text)[1:]
        return any(self.words["priced_per"].within(" ".join(each.split()[:3])) for each in bases)


def load_vocabulary(path: str | Path | None = None) -> Vocabulary:
    """The shipped vocabulary, extended by the file at `path`."""
    if path is None:
        return vocabulary_with(None)
    try:
        return vocabulary_with(decode(Path(path).read_bytes()))
    except OSError as error:
        raise InputError(f"Cannot read the vocabulary {path}: {error.strerror}.") from error
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"The vocabulary {path} is not valid: {error}") from error


def shipped_tables() -> dict[str, Any]:
    """The files in wording/, as one set of tables."""
    tables: dict[str, Any] = {name: dict(each.wording) for name, each in WORDED.items()}
    for file in sorted(files(__package__).joinpath("wording").iterdir(), key=lambda f: f.name):
        if file.name == DECLARATIONS:
            continue
        for name, table in tomllib.loads(file.read_text("utf-8")).items():
            tables.setdefault(name, {}).update(table)
    return tables


@cache
def vocabulary_with(additions: str | None) -> Vocabulary:
    """The shipped vocabulary, extended by a user's TOML text."""
    tables = shipped_tables()
    if additions is None:
        return Vocabulary(tables)
    extra = tomllib.loads(additions)
    if violation := first_violation("vocabulary", extra):
        raise InputError(violation)
    for name, table in extra.items():
        if name == "terms":
            tables[name].update(table)
            continue
        # The user's meaning replaces ours for the same phrase.
        claimed = (
            set() if name in ("words", "short") else {plain(p) for ps in table.values() for p in ps}
        )
        ours = {k: [p for p in ps if plain(p) not in claimed] for k, ps in tables[name].items()}
        tables[name] = ours | {k: [*ours.get(k, []), *ps] for k, ps in table.items()}
    return Vocabulary(tables, additions)
