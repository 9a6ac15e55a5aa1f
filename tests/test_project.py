import re
import subprocess
import sys
import tomllib

import yaml

from spatialmw.parts import PARTS


def test_environment_and_constraints_are_in_step_with_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    conda = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert conda[0] == f"python{project['requires-python']}"
    assert conda[-1]["pip"] == [*project["dependencies"], "-e ."]
    pins = (root / "constraints.txt").read_text().lower().replace("_", "-").splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", pin) for pin in pins)
    wanted = {name.split(">")[0] for name in project["dependencies"] + project["optional-dependencies"]["dev"]}
    assert wanted <= {pin.split("==")[0] for pin in pins}


def test_no_file_in_a_kit_is_named_for_a_part(root):
    kits = ("commands", "config", "data", "econometrics", "numerics", "pipeline", "report")
    files = [file for kit in kits for file in (root / "src/spatialmw" / kit).rglob("*.py")]
    # Commuting zones are the USDA's areas, which several parts use.
    assert [file.name for file in files if set(file.stem.split("_")) & set(PARTS)] == ["commuting_zones.py"]


def test_every_part_has_the_same_rooms_and_is_held_by_the_import_rules(root):
    contracts = tomllib.loads((root / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    assert contracts[0]["exhaustive"]
    for name, part in PARTS.items():
        assert part.module("report.sections").sections
        assert part.module("steps")
        assert part.module("plan")
        assert (root / f"workflow/rules/{name}.smk").is_file()


def test_reading_a_study_imports_no_arrays():
    code = "import sys, spatialmw.pipeline.plan; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
