"""The commands and the Python in the docs, run as a reader would."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# CI runs the make targets itself. The rest install software, or download from the agencies.
NOT_RUN = re.compile(r"^(make|source|pip|conda) .*\n|^.*download=true.*\n| --download\b", re.MULTILINE)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def shell(script, folder):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = NOT_RUN.sub("", script)
    run = subprocess.run(["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


@pytest.mark.slow
def test_the_python_in_the_docs_runs(root, tmp_path, monkeypatch):
    (tmp_path / "config").symlink_to(root / "config")
    monkeypatch.chdir(tmp_path)
    ran = 0
    for page in [root / "README.md", *sorted((root / "docs").rglob("*.md"))]:
        names = {}
        for code in blocks(page, "python"):
            exec(code, names)
            ran += 1
    assert ran >= 2


def test_the_readme_s_commands_run(root, tmp_path, real_data):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/raw").symlink_to(real_data)
    shutil.copytree(root / "config", tmp_path / "config")  # ask writes its config there
    assert "Report: " in shell("".join(blocks(root / "README.md", "sh")), tmp_path)


@pytest.mark.slow
def test_the_tutorial_runs(root, tmp_path, real_data):
    page, folder = root / "docs/guides/tutorial.md", tmp_path / "my-city"
    (folder / "data").mkdir(parents=True)
    (folder / "data/raw").symlink_to(real_data)
    output = shell("".join(blocks(page, "sh")), tmp_path)
    assert "no problems found" in output
    assert "Providence" in output
    assert output.count("Report: results/providence_ri_20_by_2029/report.html") == 3
    assert "ε = 13.3" in (folder / "results/providence_ri_20_by_2029/report.html").read_text(encoding="utf-8")


def test_links_lead_somewhere_and_every_page_is_listed(root):
    pages = sorted((root / "docs").rglob("*.md"))
    for page in [root / "README.md", *pages]:
        for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8")):
            assert target.startswith("http") or (page.parent / target).exists(), (page.name, target)
    readme = (root / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in pages if page.relative_to(root).as_posix() not in readme] == []
