"""Reading YAML into settings, with one-line messages for mistakes."""

from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from spatialmw.errors import InputError, did_you_mean
from spatialmw.files import decode, require_file
from spatialmw.limits import CONFIG_BYTES, CONFIG_DEPTH, CONFIG_VALUES

Model = TypeVar("Model", bound=BaseModel)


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
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}. Check the indentation, brackets and quotes.") from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise InputError(f"{path} is not valid YAML ({error}). Correct it.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} holds no settings. Write them as `key: value` lines.")
    return content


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
        raise InputError(*(f"{source}: {_explain(model, dict(problem))}" for problem in own)) from None


def _explain(model: type[BaseModel], problem: dict[str, Any]) -> str:
    place = _dotted(problem["loc"])
    if problem["type"] == "extra_forbidden":
        known = _keys_at(model, problem["loc"][:-1])
        hint = did_you_mean(str(problem["loc"][-1]).lower(), known) or f" Use one of: {', '.join(known)}."
        return f"unknown key '{place}'.{hint}"
    if problem["type"] == "missing":
        return f"'{place}' is missing. Add it."
    if problem["type"] == "value_error":
        return f"{place}{': ' if place else ''}{problem['ctx']['error']}."
    typed = problem["input"]
    wanted = problem["msg"].replace("Input should", "It should")
    if problem["type"] in ("tuple_type", "list_type"):
        wanted = "It should be a list"
    elif problem["type"] in ("model_type", "dict_type"):
        wanted = "It should hold `key: value` settings"
    elif problem["type"] == "too_short":
        wanted = "It should have at least one entry"
    hint = ""
    if problem["type"] == "literal_error":
        hint = did_you_mean(str(typed), problem["ctx"]["expected"].split("'")[1::2])
    shown = "empty" if typed is None else repr(typed)[:80]
    return f"'{place}' is {shown}. {wanted}.{hint}"


def _dotted(location: tuple[str | int, ...]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _keys_at(model: type[BaseModel], location: tuple[str | int, ...]) -> list[str]:
    """The keys allowed in the section at `location`, found by walking the model's JSON schema."""
    schema = model.model_json_schema()

    def resolved(node: dict[str, Any]) -> dict[str, Any]:
        if "anyOf" in node:
            return resolved(node["anyOf"][0])
        return schema["$defs"][node["$ref"].rsplit("/", 1)[1]] if "$ref" in node else node

    node = schema
    for part in location:
        if "properties" in node:
            node = node["properties"][part]
        elif "patternProperties" in node:
            node = next(iter(node["patternProperties"].values()))
        else:
            node = node.get("items") or node["additionalProperties"]
        node = resolved(node)
    return list(node["properties"])
