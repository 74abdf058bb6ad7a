"""The package works outside the checkout, however it was installed.

The twins are compiled once, on the way from the sdist to a wheel. Nothing is downloaded: each
install goes into an empty environment that borrows the dependencies of this one.
"""

import os
import shutil
import site
import subprocess
import sys
import sysconfig
import tarfile
import venv
from pathlib import Path

import pytest

import dhpfsp

ROOT = Path(__file__).parents[1]
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
OFFLINE = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout"),
    pytest.mark.skipif(sys.platform == "win32", reason="chooses the compiler by CC and CFLAGS"),
]


def run(*command, cwd, status=0, **settings):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHONPATH", "GIT_"))}
    done = subprocess.run(
        command, cwd=cwd, env=inherited | settings, capture_output=True, text=True, timeout=1800
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture
def repository(tmp_path):
    """A fresh repository of the files as they stand, committed or not."""
    copy = tmp_path / "repository"
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.stdout.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for words in (["init"], ["add", "."], ["commit", "-m", "All files"]):
        run(*git, *words, cwd=copy)
    return copy


def install(source, folder, **settings):
    """Install into a new environment in `folder`, and return the folder of its commands."""
    home = folder / "environment"
    venv.create(home, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    python = home / "bin/python"
    options = ("--python", python, "install", "--ignore-installed", *OFFLINE)
    run(*PIP, *options, source, cwd=folder, **settings)
    origin = run(python, "-c", "import dhpfsp; print(dhpfsp.__file__)", cwd=folder).stdout
    assert Path(origin.strip()) == packages / "dhpfsp/__init__.py"
    assert (packages / "dhpfsp/py.typed").exists()
    return home / "bin"


def assert_solves(commands, folder, backend):
    """Solve and check as a user would, and return what the solve wrote to stderr."""
    options = ("--seed", "1", "--evaluations", "500", "--out", "demo")
    solved = run(commands / "dhpfsp", "solve", "20_5_2", *options, cwd=folder)
    run(commands / "python", "-m", "dhpfsp", "check", "demo/result.json", cwd=folder)
    written = {path.name for path in (folder / "demo").iterdir()}
    assert written >= {"result.json", "front.csv", "schedule.csv", "front.png", "gantt.png"}
    result = dhpfsp.load_result(folder / "demo/result.json")
    assert result.backend == backend
    assert result.solutions == dhpfsp.solve(result.instance, seed=1, evaluations=500).solutions
    return solved.stderr


def test_a_wheel_built_from_the_sdist(repository, tmp_path):
    build = "import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])"
    run(sys.executable, "-c", build, tmp_path, cwd=repository)
    (sdist,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        shipped = {name.partition("/")[2] for name in archive.getnames()}
    tracked = run("git", "ls-files", cwd=repository).stdout.splitlines()
    assert {name for name in tracked if not name.startswith(".")} - shipped == set()

    run(*PIP, "wheel", *OFFLINE, sdist, cwd=tmp_path, CFLAGS="-O0", DHPFSP_STRICT="1")
    (wheel,) = tmp_path.glob("*.whl")
    assert "slow" not in assert_solves(install(wheel, tmp_path), tmp_path, "cython")


def test_a_git_url_without_a_compiler(repository, tmp_path):
    no_compiler = {"CC": str(tmp_path / "missing-cc"), "DHPFSP_STRICT": "0"}
    commands = install(f"git+{repository.as_uri()}", tmp_path, **no_compiler)
    assert assert_solves(commands, tmp_path, "python").count("C compiler") == 1

    script = """
import dhpfsp, warnings
warnings.simplefilter("always")
print(*(dhpfsp.solve(dhpfsp.load("ta001"), evaluations=9).backend for _ in range(2)))
"""
    twice = run(commands / "python", "-c", script, cwd=tmp_path)
    assert twice.stdout.split() == ["python", "python"]
    assert twice.stderr.count("as slow") == twice.stderr.count("C compiler") == 1

    asked = ("solve", "20_5_2", "--backend", "cython")
    (line,) = run(commands / "dhpfsp", *asked, cwd=tmp_path, status=2).stderr.splitlines()
    assert "the cython backend is not available" in line


def test_a_compiler_that_fails_is_reported_with_its_error(repository, tmp_path):
    twin = repository / "dhpfsp/native/memory.pyx"
    twin.write_text(twin.read_text().replace("#endif", "#endif\n    #error this compiler is fussy"))
    for other in repository.glob("dhpfsp/**/*.pyx"):  # one twin is enough, and much quicker
        if other != twin:
            other.unlink()
    commands = install(repository, tmp_path, DHPFSP_STRICT="0", CFLAGS="-O0")
    said = run(
        commands / "dhpfsp", "solve", "20_5_2", "--backend", "cython", cwd=tmp_path, status=2
    )
    assert "the C compiler failed on dhpfsp.native.memory" in said.stderr
    assert "this compiler is fussy" in said.stderr


def test_adding_a_pair_to_an_editable_install_compiles_only_that_pair(repository, tmp_path):
    def compiled(*command):
        run(sys.executable, *command, cwd=repository, CFLAGS="-O0")
        return {path.stem: path.stat().st_mtime_ns for path in repository.glob("build/**/*.o")}

    for other in repository.glob("dhpfsp/**/_*.pyx"):
        other.unlink()
    editable = "import sys, setuptools.build_meta as backend; backend.build_editable(sys.argv[1])"
    before = compiled("-c", editable, tmp_path)
    for name in ("double.py", "_double.pyx"):
        (repository / "dhpfsp/operators" / name).write_text("def double(x):\n    return 2 * x\n")
    after = compiled("setup.py", "build_ext", "--inplace")
    assert "lanes" in before
    assert {name for name in after if after[name] != before.get(name)} == {"_double"}
    assert "import double" in (repository / "dhpfsp/references.pyi").read_text()
