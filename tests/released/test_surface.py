"""Programs and configs written for an earlier release keep working."""

import json

import pytest

from tests.released import surface

PINNED = json.loads(surface.PINNED.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PINNED["names"])
def test_a_released_name_takes_its_released_arguments(name):
    released, present = PINNED["names"][name] or [], surface.arguments(surface.named(name)) or []
    positional = [own for own in released if own[1] != "KEYWORD_ONLY"]
    assert [own[:2] for own in present[: len(positional)]] == [own[:2] for own in positional]
    defaults = {argument: default for argument, _, default in present}
    for argument, _, default in released:
        assert defaults.pop(argument) == default or default == surface.REQUIRED
    assert surface.REQUIRED not in defaults.values()


def test_released_config_keys_keep_their_defaults():
    present = surface.configs()
    for name, keys in PINNED["configs"].items():
        assert keys.keys() - present[name].keys() == set()
        assert {key: default for key, default in keys.items() if default not in (None, present[name][key])} == {}


def test_released_flags_remain():
    present = surface.flags()
    for command, flags in PINNED["flags"].items():
        assert set(flags) <= set(present[command])


def test_every_public_name_is_pinned():
    assert surface.current()["names"].keys() <= PINNED["names"].keys(), "run python -m tests.released.surface"


def test_the_api_page_lists_every_exported_name(root):
    page = (root / "docs/reference/api.md").read_text(encoding="utf-8")
    deep = {f"spatialmw.{name}" for name in (*surface.DEEP_NAMES, "__version__")}
    assert [name for name in PINNED["names"] if name not in deep and f"::: {name}\n" not in page] == []
