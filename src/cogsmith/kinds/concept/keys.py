"""The keys of a concept, and the phrases in which it names functions and criteria."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from cogsmith.analysis.concepts.comparison import Answer
from cogsmith.analysis.concepts.variants import MEASURES, Pair
from cogsmith.design.fields import DataFile, FormulaIn, essential
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.wording import as_typed, suggestion

MOST_NAMES = 20
"""Of functions, and of criteria."""
VARIABLES = ("total", *MEASURES)
_DASH = re.compile(r"\s[-–—]+\s")


def _name(text: str) -> str:
    text = " ".join(text.split())
    if not text or not text.isprintable() or re.search("[<>=]", text) or _DASH.search(f" {text} "):
        raise refusal("", f"{as_typed(text)} cannot be a name", "Use words without <, >, = or a lone dash")
    return text


Name = Annotated[str, Field(max_length=60), AfterValidator(_name)]
Names = Annotated[tuple[Name, ...], Field(max_length=MOST_NAMES)]
Phrase = Annotated[str, Field(max_length=2000)]
Phrases = Annotated[tuple[Phrase, ...], Field(max_length=400)]
Mark = Annotated[float, Field(ge=1, le=5)]
Scores = Annotated[dict[Annotated[str, Field(max_length=80)], dict[Name, Mark]], Field(max_length=2000)]


class Connections(Table):
    """Which functions may be connected. Write "motor - clutch", or a run, "motor - clutch - reducer"."""

    default: Literal["free", "required", "forbidden"] = "free"
    """The rule for each pair of functions that none of the lists names."""
    required: Phrases = ()
    """The connections that are made in every variant that has both functions."""
    forbidden: Phrases = ()
    """The connections that are never made."""
    free: Phrases = ()
    """The connections that are made in some variants and not in others."""
    most: dict[Name, Annotated[int, Field(ge=0, le=MOST_NAMES)]] = Field({}, max_length=MOST_NAMES)
    """The most connections that a function can take, such as { motor = 1 }."""


class Criterion(Table):
    """One criterion for the variants. Without a rule or amounts, its points come from `scores`."""

    weight: float | None = Field(None, ge=1e-6, le=1e6)
    """The weight of this criterion against the others. By default it follows from `criteria_comparisons`, or
    else all weigh the same.
    """
    amounts: dict[Phrase, Annotated[float, Field(ge=-1e12, le=1e12)]] = Field({}, max_length=210)
    """What each function or connection adds to a variant's `total`, such as its price."""
    rule: Annotated[str, FormulaIn(*VARIABLES)] | None = None
    """A formula that rates a variant, in terms of total, functions, connections, pieces, loops, branches and
    ends. By default it is `total`.
    """
    best: Literal["low", "high"] | None = None
    """Whether a low or a high value is best. The best value among the variants then gets 5 points, and the
    worst gets 1. If you leave it out, the rule gives the points directly.
    """

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.rule is not None and bool(self.amounts) != ("total" in self.rule.lower()):
            raise refusal(
                "rule",
                "A rule must use the word total if the criterion has amounts, and only then",
                "Give amounts and use total in the rule, or remove both",
            )
        if self.best and self.by_table:
            raise refusal(
                "best",
                "This criterion has neither a rule nor amounts, so it has no value that could be best",
                "Give a rule or amounts, or remove this key",
            )
        if self.amounts and self.rule is None and self.best is None:
            raise refusal(
                "best",
                "It is unclear whether a low or a high total of the amounts is better",
                'Give "low" or "high", or a rule',
            )
        return self

    @property
    def by_table(self) -> bool:
        return self.rule is None and not self.amounts


class Sections(Table):
    """Where the three planes cut the solution space."""

    level: float | None = Field(None, ge=0, le=1)
    """The importance at which the α plane cuts the solution space. By default it is `solution_level`."""
    rank: int = Field(1, ge=1, le=2000)
    """The variant that the β plane shows, by its place in the ranking."""
    function: Name | None = None
    """The function that the δ plane shows. By default it is the one that divides the variants most evenly."""


class ConceptKeys(Design):
    kind: Literal["concept"] = "concept"
    functions: tuple[Name, ...] = essential(min_length=2, max_length=MOST_NAMES)
    """The names of the subassemblies from which variants are built."""
    optional: Names | Literal["all"] = ()
    """The functions that a variant may lack."""
    alternatives: tuple[Names, ...] = Field((), max_length=MOST_NAMES)
    """Groups of functions that exclude each other. A variant has exactly one function from each group."""
    function_comparisons: Phrases = ()
    """Statements of which functions matter more, such as "motor > brake" or "motor > reducer = clutch >
    brake".
    """
    solution_level: float = essential(0, slider=(0, 1), ge=0, le=1)
    """The importance that a function needs in order to be kept. Functions of lower importance are dropped."""
    connections: Connections = Connections()
    """Which connections between the functions are required, forbidden or free."""
    structure: Literal["any", "connected", "tree", "chain"] = essential("connected")
    """Which variants are admitted. "any" admits all, "connected" those in one piece, "tree" those that also
    have no loops, and "chain" those that also have no branches.
    """
    criteria: dict[Name, Criterion] = Field({}, max_length=MOST_NAMES)
    """The criteria by which the variants are scored, each under its name. Each gives a
    variant 1 to 5 points.
    """
    criteria_comparisons: Phrases = ()
    """Which criteria matter more, written like `function_comparisons`. They set the weights."""
    scores: DataFile | Scores | None = None
    """Your points for the criteria that have no rule. Give a filled-in score sheet, or rows such as V12 = {
    looks = 4 }. Without it, those criteria have no points yet, and a score sheet is written for you to fill
    in.
    """
    limit: int = Field(100_000, ge=1, le=2**20)
    """The most variants to examine. If there are more, this many are drawn at random."""
    seed: int = Field(0, ge=0, le=2**32 - 1)
    """The seed for the variants that are drawn at random."""
    keep: int = Field(100, ge=1, le=2000)
    """How many of the best variants are listed and drawn."""
    sections: Sections = Sections()
    """Where the three planes cut the solution space."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        refuse_repeats(self.functions, "functions")
        refuse_repeats(list(self.criteria), "criteria")
        if self.solution_level and not self.function_comparisons:
            raise refusal(
                "solution_level",
                "The functions have not been compared, so none is more important than another",
                "Add function_comparisons, or use 0",
            )
        weighted = [name for name, criterion in self.criteria.items() if criterion.weight]
        if weighted and self.criteria_comparisons:
            remedy = "Remove either the weights or criteria_comparisons"
            raise refusal(f"criteria.{weighted[0]}.weight", "The comparisons set the weights already", remedy)
        if weighted and (others := [name for name in self.criteria if name not in weighted]):
            raise refusal(
                f"criteria.{others[0]}.weight",
                "This key is missing",
                "Give a weight to every criterion, or to none",
            )
        if self.scores and not any(criterion.by_table for criterion in self.criteria.values()):
            raise refusal(
                "scores",
                "No criterion takes its points from a table",
                "Add a criterion without a rule or amounts, or remove this key",
            )
        return self


def place_of(name: str, names: Sequence[str], key: str) -> int:
    """The index of a name, whatever its case and spacing. `key` takes the blame if it is unknown."""
    folded = [known.casefold() for known in names]
    if (wanted := " ".join(name.split()).casefold()) not in folded:
        remedy = suggestion(name.strip(), names) if names else "Define it first"
        raise refusal(key, f"{as_typed(name.strip())} is not a known name", remedy)
    return folded.index(wanted)


def refuse_repeats(names: Sequence[str], key: str) -> None:
    for first, second in combinations(names, 2):
        if first.casefold() == second.casefold():
            raise refusal(key, f"{as_typed(second)} stands twice", "Name each one once")


def run_of(phrase: str, names: Sequence[str], key: str) -> list[int]:
    """The functions in "a - b - c". The spaces are needed only where a name has a hyphen."""
    parts = (
        _DASH.split(phrase) if any(re.search("[-–—]", name) for name in names) else re.split("[-–—]", phrase)
    )
    return [place_of(part, names, key) for part in parts]


def pairs_of(phrase: str, names: Sequence[str], key: str) -> list[Pair]:
    pairs = [(min(pair), max(pair)) for pair in pairwise(run_of(phrase, names, key))]
    if not pairs or any(first == second for first, second in pairs):
        raise refusal(
            key, f"{as_typed(phrase)} does not join two functions", 'Write it like "motor - clutch"'
        )
    return pairs


def answers_of(phrases: Sequence[str], names: Sequence[str], key: str) -> Iterator[Answer]:
    """A run such as "a > b = c" answers every pair within it."""
    for at, phrase in enumerate(phrases):
        parts = re.split("([<>=])", phrase)
        signs = parts[1::2]
        if not signs or {"<", ">"} <= set(signs) or not all(map(str.strip, parts)):
            remedy = 'Write it like "cost > noise", or "cost > size = noise"'
            raise refusal(f"{key}[{at}]", f"{as_typed(phrase)} is not a comparison", remedy)
        items = [place_of(part, names, f"{key}[{at}]") for part in parts[::2]]
        if len(items) > len(names) + 1 or any(first == second for first, second in pairwise(items)):
            raise refusal(f"{key}[{at}]", f"{as_typed(phrase)} repeats a name", "Compare different ones")
        if "<" in signs:
            items = items[::-1]
            signs = signs[::-1]
        for first, second in combinations(range(len(items)), 2):
            if items[first] != items[second]:
                yield items[first], items[second], set(signs[first:second]) != {"="}
