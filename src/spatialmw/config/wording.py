"""A config's mistakes in plain words, in place of those of the libraries that find them."""

import re
from collections.abc import Mapping
from typing import Any

from spatialmw.errors import did_you_mean

# By the start of pydantic's type of error. Braces take its context.
_WANTED = {
    "greater_than_equal": "be {ge} or more",
    "greater_than": "be greater than {gt}",
    "less_than_equal": "be {le} or less",
    "less_than": "be less than {lt}",
    "literal": "be {expected}",
    "too_short": "have at least {min_length} entries",
    "too_long": "have at most {max_length} entries",
    "string_too_short": "have some text",
    "string": "be text",
    "int": "be a whole number",
    "float": "be a number, with a decimal point and no units",
    "finite": "be a finite number",
    "bool": "be true or false",
    "date": "be a date, like 2024-01-31",
    "path": "be a path",
    "tuple": "be a list, in square brackets",
    "list": "be a list, in square brackets",
    "model": "hold `key: value` settings",
    "dict": "hold `key: value` settings",
}
_PATTERNS = {
    r"^[A-Za-z0-9][A-Za-z0-9_-]*$": "have only the letters a to z, digits, _ and -, since it names a folder",
    r"^[A-Za-z]{2}$": "be a state's two-letter postal code, like RI",
    r"^https?://": "start with https:// or http://",
}


def wanted(problem: Mapping[str, Any]) -> str:
    """What a setting should be, to follow "It should"."""
    kind, context = problem["type"], problem.get("ctx", {})
    if kind == "string_pattern_mismatch":
        return _PATTERNS.get(context["pattern"], "have the form shown in docs/reference/config.md")
    words = next((words for start, words in _WANTED.items() if kind.startswith(start)), "be of another kind")
    shown = {name: f"{value:,.10g}" if isinstance(value, float) else value for name, value in context.items()}
    return words.format_map(shown).replace(" 1 entries", " one entry")


def hint(problem: Mapping[str, Any]) -> str:
    """A guess at what was meant, with a leading space."""
    typed, context = str(problem["input"]), problem.get("ctx", {})
    if problem["type"] == "literal_error":
        return did_you_mean(typed, context["expected"].split("'")[1::2])
    if "_-" in context.get("pattern", "") and (name := "_".join(re.findall(r"[A-Za-z0-9]+", typed))):
        return f" Write {name}."
    if context.get("le", context.get("lt")) == 1 and re.fullmatch(r"\d\d?(\.\d+)?", typed) and float(typed) > 1:
        return f" If it is a percentage, write {float(typed) / 100:g}."
    return ""


# By a part of PyYAML's message.
_SYNTAX = {
    "mapping values are not allowed": "a colon is out of place. Quote a value with a colon, and indent keys alike",
    r"character '\t'": "there is a tab. Indent with spaces",
    "cannot start any token": "a value starts with a symbol. Put it in quotes",
    "escape": "a backslash is inside double quotes. Use single quotes, or / in a path",
    "quoted scalar": "a quotation mark is never closed. Close it",
    "flow": "a bracket is never closed, or a comma is missing. Add it, or quote a value with brackets or commas",
    "expected ':'": "a key has no colon and space after it. Write `key: value`",
    "single document": "a second document starts. Remove the line of dashes",
    "alias": "a value starts with *. Put it in quotes",
    "tag": "a value starts with !. Put it in quotes",
    "unhashable": "a value starts with a brace. Put it in quotes",
    "is set twice": "{problem}. Keep one",
}


def syntax_mistake(context: str | None, problem: str | None) -> str:
    otherwise = "this line does not fit those above. Indent keys alike, and quote the whole of a value or none of it"
    words = next((words for part, words in _SYNTAX.items() if part in f"{context} {problem}"), otherwise)
    return words.format(problem=problem)
