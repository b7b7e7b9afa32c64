"""The help, the stubs, the manual and the notebook."""

import doctest
import re
import runpy
import subprocess
import sys
from importlib.metadata import distribution

import dropwise as dw
import matplotlib
import nbclient
import nbformat
import pytest

matplotlib.use("agg")


def test_the_installed_wheel_is_tested_and_needs_only_numpy():
    assert "site-packages" in dw.__file__
    package = distribution("dropwise-fem")
    assert [need.split(">")[0].strip() for need in package.requires] == ["numpy"]
    assert "abi3" in package.read_text("WHEEL")


@pytest.mark.parametrize("name", [*dw._specs.COMMANDS, "heat_rate_law"])
def test_each_help_has_units_and_an_example_that_runs(name, root, monkeypatch):
    monkeypatch.chdir(root)
    text = getattr(dw, name).__doc__
    assert "SI units" in text and not re.search("--(?!list)[a-z]", text)
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert not failed and attempted > 1


def test_the_stubs_match_the_module(root, tmp_path):
    script = runpy.run_path(root / "scripts" / "write_stubs.py")
    assert script["TARGET"].read_text() == script["stubs"](), "run scripts/write_stubs.py"

    # stubtest finds fields only on instances, and they are written from the same list.
    (tmp_path / "allowed.txt").write_text(r"dropwise\._commands\.\w+Result\.\w+")
    command = [sys.executable, "-m", "mypy.stubtest", "dropwise", "--allowlist", "allowed.txt"]
    (tmp_path / "mypy.ini").write_text("[mypy]\nignore_missing_imports = True\n")
    command += ["--mypy-config-file", "mypy.ini", "--ignore-unused-allowlist"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
@pytest.mark.filterwarnings("error::dropwise.ModelWarning")
def test_the_manuals_code_runs(page, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("meshes", "examples"):
        (tmp_path / folder).symlink_to(root / folder)
    text = (root / page).read_text()
    assert not re.search(r"pip install dropwise(?![-\w])", text)

    blocks = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_notebook_runs(root):
    notebook = nbformat.read(root / "examples" / "drops.ipynb", as_version=4)
    place = {"metadata": {"path": root / "examples"}}
    nbclient.NotebookClient(notebook, resources=place, kernel_name="python3").execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
