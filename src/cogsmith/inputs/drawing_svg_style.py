"""The properties of an SVG's elements, from their attributes, the style sheets and their own `style`."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

Style = dict[str, str]

_INHERITED = ("fill", "stroke", "fill-opacity", "stroke-opacity", "visibility", "font-size")
_ATTRIBUTES = (
    *_INHERITED,
    *("display", "opacity", "overflow", "clip-path", "mask", "filter", "transform", "transform-origin"),
    *("x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"),
)
"""The properties that bear on an outline and may also be written as attributes."""
UNREAD = ("translate", "rotate", "scale", "offset-path", "mask", "mask-image", "clip")
"""The properties that move or hide a shape in ways that are not worked out."""
_RELEVANT = {*_ATTRIBUTES, *UNREAD, "transform-box"}
_SIMPLE = re.compile(r"(\*|[\w-]+)?((?:[.#][\w-]+)*)")
_NEVER_AT_REST = re.compile(r":(hover|focus|active|target|visited)|::")
_MOST_RULES = 100_000
"""One for each element of the largest drawing."""
_MOST_MATCHES = 2_000_000
"""The most times that a selector is tried on an element, which bounds the time."""


class UnreadError(Exception):
    """Names a feature of the drawing that changes its shapes and is not read."""


def tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


@dataclass(frozen=True)
class _Rule:
    """`steps` are the names that each element of the selector must bear, with ">" before a direct child."""

    steps: tuple[frozenset[str], ...]
    declared: dict[str, tuple[bool, str]]

    @property
    def weight(self) -> tuple[int, int, int]:
        starts = [name[0] for step in self.steps for name in step if name != ">"]
        return starts.count("#"), starts.count("."), len(starts)


class Styles:
    """Selectors may name tags, classes and ids, and their descendants and children."""

    def __init__(self, root: Element) -> None:
        sheet = " ".join("".join(item.itertext()) for item in root.iter() if tag(item) == "style")
        self._parents = {child: parent for parent in root.iter() for child in parent}
        self._rules: dict[str, list[tuple[int, _Rule]]] = {}
        for rank, rule in enumerate(sorted(_rules(sheet), key=lambda rule: rule.weight)):
            self._rules.setdefault(min(rule.steps[-1], default="*"), []).append((rank, rule))
        self._known: dict[Element, Style] = {}
        self._matches = 0

    def of(self, element: Element, parent: Style) -> Style:
        if element not in self._known:
            self._known[element] = self._own(element)
        style = {key: parent[key] for key in _INHERITED if key in parent}
        for key, value in self._known[element].items():
            if value not in ("inherit", "unset", ""):
                style[key] = value
            elif value == "inherit" and key in parent:
                style[key] = parent[key]
        return style

    def _own(self, element: Element) -> Style:
        found = {key: (False, value.strip()) for key, value in element.items() if key in _ATTRIBUTES}
        ranked = sorted(pair for name in ("*", *_names(element)) for pair in self._rules.get(name, ()))
        layers = [rule.declared for _, rule in ranked if self._fits(rule.steps, element)]
        for declared in [*layers, _declared(element.get("style", ""))]:
            for key, (is_important, value) in declared.items():
                if is_important or not found.get(key, (False,))[0]:
                    found[key] = is_important, value
        return {key: value for key, (_, value) in found.items()}

    def _fits(self, steps: tuple[frozenset[str], ...], element: Element) -> bool:
        self._matches += 1
        if self._matches > _MOST_MATCHES:
            raise UnreadError("a very large style sheet")
        if not steps[-1] <= _names(element):
            return False
        if len(steps) == 1:
            return True
        parent = self._parents.get(element)
        if ">" in steps[-2]:
            return parent is not None and self._fits(steps[:-2], parent)
        while parent is not None and not self._fits(steps[:-1], parent):
            parent = self._parents.get(parent)
        return parent is not None


def _names(element: Element) -> set[str]:
    return {tag(element), "#" + element.get("id", ""), *("." + c for c in element.get("class", "").split())}


def _without_comments(text: str) -> str:
    return re.sub(r"/\*.*?(\*/|$)", "", text, flags=re.DOTALL)


def _declared(text: str) -> dict[str, tuple[bool, str]]:
    """Each property that matters, with whether it is important, and its value."""
    found = {}
    for declaration in _without_comments(text).split(";"):
        key, _, rest = declaration.partition(":")
        value, mark, _ = rest.partition("!")
        if (key := key.strip().lower()) in _RELEVANT:
            found[key] = bool(mark), value.strip()
    return found


def _rules(sheet: str) -> list[_Rule]:
    if sheet.count("{") > _MOST_RULES:
        raise UnreadError("a very large style sheet")
    rules = []
    heads: list[str] = []
    pieces = re.split(r"([{}])", _without_comments(sheet))
    for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
        if brace == "{":
            heads.append(text.rpartition(";")[2].strip())
        elif heads:
            head = heads.pop()
            declared = _declared(text)
            outer = heads[0] if heads else head
            if not declared or re.match(r"@(font-face|page|[\w-]*keyframes)|@.*prefers-color-scheme", outer):
                continue
            if heads:
                raise UnreadError(f"the style rule {outer[:40]}")
            selectors = [part.strip() for part in head.split(",") if not _NEVER_AT_REST.search(part)]
            rules += [_Rule(_steps(selector), declared) for selector in selectors if selector]
    return rules


def _steps(selector: str) -> tuple[frozenset[str], ...]:
    words = selector.replace(":root", "svg").replace(">", " > ").split()
    if ">" in (words[0], words[-1]) or not all(word == ">" or _SIMPLE.fullmatch(word) for word in words):
        raise UnreadError(f"the style selector {selector[:40]}")
    return tuple(frozenset(re.findall(r"[.#]?[\w-]+|>", word)) for word in words)
