"""The order of a page: a first screen with the answer, a picture and the warnings, and then the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from spatialmw.report.document import Block, Figure, Page, Section, Text
from spatialmw.report.ledger import Assumptions

# A full stop before a capital, unless it closes an initial or one of the short words in places' names.
_SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\b[A-Z]\.)(?<!\b(?:St|Ft|Mt|vs|al)\.)(?<!\bSte\.)\s+(?=[A-Z“$])")


@dataclass
class Caveat:
    text: str
    details: list[str] = field(default_factory=list)  # what it counts and applies to
    sections: list[int] = field(default_factory=list)  # the places of those that raised it

    def __str__(self) -> str:
        return f"{self.text} ({' / '.join(self.details)})" if self.details else self.text


@dataclass(frozen=True)
class Line:
    """A part's answer in a sentence."""

    part: str
    sentence: str
    section: int
    simulated: bool


@dataclass(frozen=True)
class Arrangement:
    """A section is known by its place on the page as it was given."""

    opening: Section | None
    lines: list[Line]  # where several parts are compared; `opening` then holds only the picture
    caveats: list[Caveat]
    rest: dict[int, Section]


def arrange(page: Page) -> Arrangement:
    rest, caveats = _gather_warnings(page.sections)
    parts: dict[str, dict[int, Section]] = {}
    for place, section in rest.items():
        parts.setdefault(section.part, {})[place] = section
    # A part that only serves another, as estimates do, has no answer to compare.
    answering = [own for own in parts.values() if any(map(_answers, own.values()))]
    for own in (section for section in rest.values() if section.panel):
        if own.panel and {other.part for other in rest.values() if _answers(other)} <= {own.part, *own.panel.served_by}:
            answering = [parts[own.part]]
    if len(answering) > 1:
        return _compare(answering, rest, caveats)
    if not rest:
        return Arrangement(None, [], caveats, rest)

    place, lead, picture = _answer(answering[0] if answering else rest)
    marked = any(section.opening for section in rest.values())
    opening = rest.pop(place) if marked else replace(rest[place], blocks=[lead] if lead else [])
    if picture and not any(block is picture[1] for block in opening.blocks):
        simulated = opening.simulated or picture[0].simulated
        opening = replace(opening, blocks=[*opening.blocks, picture[1]], simulated=simulated)
    if not opening.blocks:
        return Arrangement(None, [], caveats, rest)
    moved = set(map(id, opening.blocks))
    for place, section in list(rest.items()):
        blocks = [block for block in section.blocks if id(block) not in moved]
        folded = section.folded or not marked or section.part != opening.part
        title = f"{section.title}, continued" if section.title == opening.title else section.title
        rest[place] = replace(section, title=title, blocks=blocks, folded=folded)
    return Arrangement(opening, [], caveats, {place: section for place, section in rest.items() if section.blocks})


def _answers(section: Section) -> bool:
    return section.opening or any(isinstance(block, Text) and block.style == "lead" for block in section.blocks)


def _compare(parts: list[dict[int, Section]], sections: dict[int, Section], caveats: list[Caveat]) -> Arrangement:
    lines, pictures = [], []
    order: list[int] = []
    for own in parts:
        place, lead, picture = _answer(own)
        sentence = _SENTENCE_END.split(lead.text)[0] if lead else own[place].title
        lines.append(Line(own[place].part, sentence, place, own[place].simulated))
        pictures += [replace(picture[0], blocks=[picture[1]], panel=None)] if picture else []
        order += [place, *own]
    rest = {place: replace(sections[place], folded=True) for place in [*order, *sections]}
    return Arrangement(pictures[0] if pictures else None, lines, caveats, rest)


def _answer(sections: dict[int, Section]) -> tuple[int, Text | None, tuple[Section, Figure] | None]:
    """The place of a part's opening, its lead and its picture. Unmarked, they are the first of each."""

    def texts(place: int, *styles: str) -> list[Text]:
        return [block for block in sections[place].blocks if isinstance(block, Text) and block.style in styles]

    place = min(sections, key=lambda place: (not sections[place].opening, not texts(place, "lead")))
    figures = ((section, block) for section in (sections[place], *sections.values()) for block in section.blocks)
    picture = next(((section, block) for section, block in figures if isinstance(block, Figure)), None)
    return place, next(iter(texts(place, "lead") or texts(place, "")), None), picture


def _gather_warnings(sections: Sequence[Section]) -> tuple[dict[int, Section], list[Caveat]]:
    """The sections without their warnings, and each warning once. Those of the ledgers, about the data, lead."""
    found: list[tuple[bool, str, str, int]] = []
    rest = {}
    for place, section in enumerate(sections, 1):
        blocks: list[Block] = []
        for block in section.blocks:
            if isinstance(block, Assumptions):
                found += [(False, text, detail, place) for text, detail in block.warnings()]
                blocks.append(block.without_warnings())
            elif isinstance(block, Text) and block.style == "warning":
                found.append((True, block.text, "", place))
            else:
                blocks.append(block)
        rest[place] = replace(section, blocks=blocks)
    caveats: dict[str, Caveat] = {}
    for _, text, detail, place in sorted(found, key=lambda warning: warning[0]):
        caveat = caveats.setdefault(text, Caveat(text))
        caveat.details += [detail] if detail and detail not in caveat.details else []
        caveat.sections = sorted({*caveat.sections, place})
    return rest, list(caveats.values())
