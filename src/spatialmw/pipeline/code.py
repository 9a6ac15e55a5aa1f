"""The package files that a step's script runs, so that Snakemake reruns the step when one changes."""

import ast
import hashlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

PACKAGE = "spatialmw"
# Parsing these statements alone takes a tenth as long as parsing the files, which every run and dry run waits for.
_IMPORT = re.compile(rb"^[ \t]*(from (?:spatialmw|\.)\S* import (?:\([^)]*\)|.+)|import spatialmw.*)", re.MULTILINE)


def fingerprint(script: Path, *modules: str) -> str:
    """A hash of the code's content. Unlike a file's date, it survives a fresh checkout or a reinstall."""
    digests = sorted(map(_digest, code_of(script, *modules)))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


def code_of(script: Path, *modules: str) -> set[Path]:
    """The script, every package module that it imports directly or not, and the report's templates."""
    waiting = [script, *filter(None, map(_file_of, modules))]
    found = set(waiting)
    while waiting:
        new = _imports(waiting.pop()) - found
        found |= new
        waiting += new
    templates = {file for module in found if module.name == "render.py" for file in module.parent.glob("templates/*")}
    return found | templates


@cache
def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


@cache
def _package_folder() -> Path:
    spec = find_spec(PACKAGE)
    assert spec is not None
    return Path(str(spec.origin)).parent


@cache
def _imports(file: Path) -> frozenset[Path]:
    """A package's `__init__` counts only where a name is taken from it: passing through it runs no step's code."""
    modules = set()
    for node in ast.parse(b"\n".join(_IMPORT.findall(file.read_bytes()))).body:
        if isinstance(node, ast.Import):
            modules |= {_file_of(alias.name) for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            origin = f"{PACKAGE}.{'.'.join(file.parent.relative_to(_package_folder()).parts)}." if node.level else ""
            module = origin + node.module
            modules |= {_file_of(f"{module}.{alias.name}") or _file_of(module) for alias in node.names}
    # The top package imports the whole product for `spatialmw.solve`; steps read only its version.
    return frozenset() if file == _file_of(PACKAGE) else frozenset(filter(None, modules))


@cache
def _file_of(module: str) -> Path | None:
    package, *parts = module.split(".")
    base = _package_folder().joinpath(*parts)
    candidates = (base / "__init__.pyi", base / "__init__.py", base.with_suffix(".py"))
    return next((file for file in candidates if file.is_file()), None) if package == PACKAGE else None
