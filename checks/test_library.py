"""The physics is a library: the commands use only its public items, and it names no flag."""

import json
import os
import re
import shutil
import subprocess

PHYSICS = [
    *("boiling", "conduction", "cooling", "correlations", "droplet", "fem", "film", "fit"),
    *("flow", "fluid", "gas", "linalg", "mesh", "root.rs", "simulation", "spline.rs", "surface"),
]
#: The rest of what is built without the command line.
SERVING = [
    *("cache.rs", "error.rs", "lib.rs", "memory.rs", "remedy.rs", "text.rs", "warning.rs"),
    *("output/file.rs", "output/label.rs", "output/picture", "output/vtk.rs"),
    *("output/patch/caps.rs", "output/patch/picture.rs"),
]


def sources(source_folder, names):
    for name in names:
        path = source_folder / name
        assert path.exists(), path
        yield from path.rglob("*.rs") if path.is_dir() else [path]


def test_the_library_names_no_flag_and_no_command(root):
    for path in sources(root / "src", PHYSICS + SERVING):
        assert not re.findall(r"(?<!-)--[a-z][a-z-]*|`dropwise [a-z]+", path.read_text()), path


def test_the_commands_take_the_physics_from_the_crates_root(root):
    """A module of the physics is private, but for `correlations`."""
    private = "|".join(name.removesuffix(".rs") for name in PHYSICS if name != "correlations")
    for path in sources(root / "src", ["commands"]):
        for used in re.findall(r"\bcrate::(\{[^;]*|\w+::)", path.read_text()):
            assert not re.search(rf"\b({private})::", used), path


def test_the_commands_use_no_private_method_or_field_of_the_physics(root, tmp_path):
    """In a copy, each private item is marked as deprecated, so that the compiler lists its uses."""
    for name in ("src", "meshes", "validation", "tests", "benches", "examples"):
        shutil.copytree(root / name, tmp_path / name, ignore=shutil.ignore_patterns("target"))
    for name in ("Cargo.toml", "Cargo.lock", "README.md"):
        shutil.copy(root / name, tmp_path)
    for path in sources(tmp_path / "src", PHYSICS):
        path.write_text(re.sub(r"pub\(crate\) (?!use )", r"#[deprecated] \g<0>", path.read_text()))

    command = ["cargo", "check", "--locked", "--lib", "--features", "python"]
    environment = os.environ | {"CARGO_TARGET_DIR": str(root / "target")}
    done = subprocess.run(
        [*command, "--message-format", "json"],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr

    uses = []
    for line in done.stdout.splitlines():
        message = json.loads(line).get("message", {})
        if (message.get("code") or {}).get("code") == "deprecated":
            uses.append((message["spans"][0]["file_name"], message["message"]))
    assert any(file.startswith("src/surface") for file, _ in uses), "the marks had no effect"
    assert not [use for use in uses if use[0].startswith("src/commands")]


def test_no_variable_is_called_own(root):
    for path in (root / "src").rglob("*.rs"):
        code = re.sub(r'//.*|"(?:\\[\s\S]|[^"\\])*"|\'\\?"\'', "", path.read_text())
        assert not re.search(r"\bown\b", code), path


def test_the_manual_lists_each_kind_of_warning_and_no_other(root):
    in_code = set()
    for path in (root / "src").rglob("*.rs"):
        text = path.read_text()
        in_code |= set(re.findall(r'Warning::new\(\s*"([a-z-]+)"', text))
        if "Correlated::new" in text or path.name == "wetting_limit.rs":
            in_code |= set(re.findall(r'"([a-z]+-[a-z-]+)",', text))

    first_cells = re.findall(r"^\| (`.*?) \|", (root / "docs/warnings.md").read_text(), re.M)
    listed = set(re.findall("`([a-z-]+)`", " ".join(first_cells)))
    assert listed == in_code | {"table", "corrected"}
