"""A report's first screen as plain text, for the terminal."""

import textwrap

from spatialmw.report.arrange import arrange
from spatialmw.report.document import Page, Text

WIDTH = 110
MOST_LINES = 25
MOST_WARNINGS = 6


def digest(page: Page) -> str:
    layout = arrange(page)
    simulated = page.simulated or bool(layout.opening and layout.opening.simulated and not layout.lines)
    heading = _wrap([page.title + (" (SIMULATED DATA)" if simulated else "")], 1)
    answers = [
        f"{line.part.capitalize()}{' (simulated)' if line.simulated and not simulated else ''}: {line.sentence}"
        for line in layout.lines
    ]
    blocks = layout.opening.blocks if layout.opening else []
    answers += [block.text for block in blocks if isinstance(block, Text)]
    warnings = [f"Warning: {caveat}" for caveat in layout.caveats[:MOST_WARNINGS]]
    if more := len(layout.caveats) - len(warnings):
        warnings.append(f"And {more} more at the top of the report.")
    room = MOST_LINES - 3
    answer = _wrap(answers, room - len(warnings))
    parts = heading, answer, _wrap(warnings, room - len(answer))
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def _wrap(paragraphs: list[str], room: int) -> list[str]:
    """At most `room` lines, by cutting the longest paragraphs short. Control characters would drive the terminal."""
    plain = ["".join(letter if letter.isprintable() else " " for letter in text) for text in paragraphs[:room]]
    lines: list[str] = []
    for most in range(room, 0, -1):
        wrapper = textwrap.TextWrapper(WIDTH, subsequent_indent="  ", max_lines=most, placeholder=" …")
        wrapper.break_on_hyphens = False
        lines = [line for text in plain for line in wrapper.wrap(text)]
        if len(lines) <= room:
            break
    return lines
