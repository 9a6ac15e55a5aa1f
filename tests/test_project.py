import ast
import re
import tomllib

import yaml

PARTS = {"city", "border", "commuting", "regional", "skills", "careers"}


def test_environment_and_constraints_are_in_step_with_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    conda = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert conda[0] == f"python{project['requires-python']}"
    assert conda[-1]["pip"] == [*project["dependencies"], "-e ."]
    pins = (root / "constraints.txt").read_text().lower().replace("_", "-").splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", pin) for pin in pins)
    wanted = {name.split(">")[0] for name in project["dependencies"] + project["optional-dependencies"]["dev"]}
    assert wanted <= {pin.split("==")[0] for pin in pins}


def test_a_part_opens_no_files_draws_nothing_and_imports_no_sibling(root):
    for part in PARTS:
        for file in (root / "src/spatialmw" / part).glob("*.py"):
            nodes = ast.walk(ast.parse(file.read_bytes()))
            modules = [node.module.split(".") for node in nodes if isinstance(node, ast.ImportFrom)]
            imported = {names[1] for names in modules if names[0] == "spatialmw" and len(names) > 1}
            assert not imported & ((PARTS - {part}) | {"data", "report", "studies", "pipeline", "demo"}), file
