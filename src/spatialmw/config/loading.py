"""Reading YAML into settings, with one-line messages for mistakes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from spatialmw.config.wording import hint, syntax_mistake, wanted
from spatialmw.errors import InputError, did_you_mean
from spatialmw.files import decode, require_file
from spatialmw.limits import CONFIG_BYTES, CONFIG_DEPTH, CONFIG_VALUES
from spatialmw.notes import Note

Model = TypeVar("Model", bound=BaseModel)
Location = tuple[str | int, ...]


class _AsTyped(yaml.SafeLoader):
    """Leaves scalars as text for the settings to convert: YAML would read 06037 as 3103 and NO as false."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"'{key.value}' is set twice", problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_AsTyped.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def read_yaml(path: Path) -> dict[str, Any]:
    require_file(path)
    if path.stat().st_size > CONFIG_BYTES:
        raise InputError(f"{path} is over {CONFIG_BYTES >> 20} MB, too large for a config. Keep data in tables.")
    text, _ = decode(path, path.read_bytes())
    try:
        _require_modest(path, text)
        content = yaml.load(text, _AsTyped)
    except yaml.MarkedYAMLError as error:
        # What is never closed is noticed far below the line where it opens.
        opened = any(part in str(error.context) for part in ("flow", "quoted scalar", "simple key"))
        mark = (opened and error.context_mark) or error.problem_mark
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{path}{line}: {syntax_mistake(error.context, error.problem)}.") from None
    except yaml.reader.ReaderError as error:
        row = text.count("\n", 0, error.position) + 1
        raise InputError(f"{path}, line {row}: there is an invisible character. Type the line again.") from None
    except (yaml.YAMLError, RecursionError, ValueError):
        raise InputError(f"{path} is not valid YAML. Write plain `key: value` lines, without !! tags.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} holds no settings. Write them as `key: value` lines.")
    return content


def encoding_notes(path: Path) -> list[Note]:
    """A warning if the config's encoding had to be guessed."""
    doubt = "is not UTF-8 and was read as Windows-1252. If its titles or names look wrong, save it as UTF-8."
    return [Note("warning", f"{path.name} {doubt}") for _ in decode(path, path.read_bytes())[1]]


def _require_modest(path: Path, text: str) -> None:
    """Aliases can make a small file expand without bound, so its size is counted before it is built."""
    open_sections: list[tuple[str | None, int]] = []
    sizes: dict[str | None, int] = {}
    values = 0
    for event in yaml.parse(text, _AsTyped):
        if isinstance(event, yaml.CollectionStartEvent):
            open_sections.append((event.anchor, values))
            sizes[event.anchor] = CONFIG_VALUES  # an alias inside its own anchor never ends
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = open_sections.pop()
            sizes[anchor] = values - start
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(open_sections) > CONFIG_DEPTH or values > CONFIG_VALUES:
            raise InputError(
                f"{path} nests deeper than {CONFIG_DEPTH} levels or expands to over {CONFIG_VALUES:,} values. "
                "Remove the nesting or the aliases."
            )


def validate(model: type[Model], content: Any, source: object) -> Model:
    """`content` as `model`. `source` names the file in messages."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        # A misspelt key also shows up as a missing one; the misspelling is the more useful report.
        problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        # A list with a bad entry is also reported as too short.
        places = {problem["loc"][:depth] for problem in problems for depth in range(len(problem["loc"]))}
        own = [problem for problem in problems if problem["type"] != "too_short" or problem["loc"] not in places]
        # A setting of several possible kinds is reported once for each.
        by_place: dict[Location, list[dict[str, Any]]] = {}
        for problem in own:
            by_place.setdefault(_as_written(content, dict(problem)), []).append(dict(problem))
        raise InputError(*(f"{source}: {_explain(model, *found)}" for found in by_place.items())) from None


def path_into(section: Any, location: Location) -> Iterator[tuple[Any, str | int]]:
    """Each section and key on the way to `location` that the config has."""
    for key in location:
        listed = isinstance(section, list | tuple) and isinstance(key, int) and key < len(section)
        if listed or (isinstance(section, dict) and key in section):
            yield section, key
            section = section[key]


def _as_written(content: Any, problem: dict[str, Any]) -> Location:
    """The problem's place, without the steps that pydantic adds for its own types."""
    keys = tuple(key for _, key in path_into(content, problem["loc"]))
    return keys + problem["loc"][-1:] if problem["type"] == "missing" else keys or problem["loc"]


def _explain(model: type[BaseModel], location: Location, problems: list[dict[str, Any]]) -> str:
    place, problem = _dotted(location), problems[0]
    if problem["type"] == "extra_forbidden":
        known = _keys_at(model, problem["loc"][:-1])
        listed = f" Use one of: {', '.join(known)}." if known else " Remove it."
        return f"unknown key '{place}'.{did_you_mean(str(location[-1]).lower(), known) or listed}"
    if problem["type"] == "missing":
        return f"'{place}' is missing. Add it."
    if problem["type"] == "value_error":
        return f"{place}{': ' if place else ''}{problem['ctx']['error']}."
    should = f"It should {', or '.join(dict.fromkeys(map(wanted, problems)))}.{hint(problem)}"
    if problem["loc"][-1:] == ("[key]",):
        return f"'{_dotted(location[:-1])}' has the name '{location[-1]}'. {should}"
    return f"'{place}' is {'empty' if problem['input'] is None else repr(problem['input'])[:80]}. {should}"


def _dotted(location: Location) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _keys_at(model: type[BaseModel], location: Location) -> list[str]:
    """The keys allowed in the section at `location`, found by walking the model's JSON schema."""
    schema = model.model_json_schema()

    def resolved(node: dict[str, Any]) -> dict[str, Any]:
        if "anyOf" in node:
            return resolved(node["anyOf"][0])
        return schema["$defs"][node["$ref"].rsplit("/", 1)[1]] if "$ref" in node else node

    node = schema
    for part in location:
        if "properties" in node:
            node = node["properties"].get(part, {})
        elif "patternProperties" in node:
            node = next(iter(node["patternProperties"].values()))
        else:
            node = node.get("items") or node.get("additionalProperties") or {}
        node = resolved(node)
    return list(node.get("properties", ()))
