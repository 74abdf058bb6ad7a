"""Damaged files raise our own one-line error or load, and nothing else.

For a longer search: FUZZ_ROUNDS=50000 pytest tests/io/test_fuzz.py
"""

import gzip
import io
import json
import os
import random
import zipfile
from pathlib import Path

import pytest

import dhpfsp
from dhpfsp.io.json_files.instances import instance_to_json
from dhpfsp.io.json_files.results import result_to_json
from dhpfsp.io.save import save_instance
from tests.io.spellings import benchmark_text

pytestmark = pytest.mark.filterwarnings("ignore::dhpfsp.io.contents.Note")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "100"))
PLANT = dhpfsp.Instance([[[1, 2.5], [3, 4], [0, 1.234]], [[5, 6], [7, 8], [9, 10]]])
VARIANT = PLANT.replace(
    release_dates=[0, 1, 2], due_dates=[9, -1, 7], setup_times=[[[0, 1, 2]] * 3] * 2
)
INPUTS = sorted((Path(__file__).parent / "inputs").iterdir())
AS_KEPT = {path.name: path.read_bytes() for path in INPUTS} | {
    "setups": b"2\n2\n4 6\n5 2\nSSD\nM0\n0 1\n2 0\nM1\n0 3\n4 0\nReldue\n-1 9 -1 1\n-1 8 -1 2\n",
    "flat": b"jobs = 3\nmachines = 2\n4\n6\n5\n2\n3\n7\nDue dates: 9 8 7\n",
    "records": b"3\n2\n4711\n0\n30\n4 6\n1\n25\n5 2\n2\n40\n3 7\n",
    "indexed": b"2 3\n4 6 1\n5 2 3\n0\n0 1\n2 0\n1\n0 3\n4 0\n2\n0 5\n6 0\n",
    "assigned": b"numJobs=3\nnumMachines=2\nrow1=4,5,3\nrow2=6,2,7\n",
    "one size": b"3\n4; 6;\n5; 2;\n3; 7;\n",
    "several": b"3 2\n4 5 3\n6 2 7\n3 2\n1 4 6\n2 5 2\n3 3 7\n",
    "shaped": b"Teil;Anlage;Dauer\nA;x;4\nA;y;6,5\nB;x;5\nB;y;2\n",
    "across": b"factory,machine,J1,J2\nN,a,4,5\nN,Due,6,2\nS,a,3,6\nS,Due,6,2\n",
}
OPTIONS = [
    *[{}] * 4,
    {"rows": "jobs"},
    {"rows": "machines"},
    {"machines": ["weld", "cut"]},
    {"machines": ["M2"], "factories": 2},
    {"select": [1, 2]},
    {"objective": "tardiness", "setup_times": "cut"},
]
SCRAPS = [
    *(bytes([letter]) for letter in b"\0\n\r\t ,;|\"'\\.-+#=019e[]{}<>\xff\xc3"),
    *b"job factory machine time total instance sep= nan inf 1e308 1e-320 1,234 900000000".split(),
    *b"due release setup step order Average M1 J1 : Duedate SSD -1 quantity".split(),
    *("²", "٣", "\ufeff", "\u2028", "9" * 5000),
]
VALUES = [None, True, -1, 0, 0.5, 1e308, 5e-324, 10**400, "", "x", "\ud800", [], [[]], [1], {}]
#: Words that show an error to be Python's or NumPy's own, however like ours its type.
FOREIGN = ("reshape", "invalid literal", "could not convert", "broadcast", "codec", "unpack (")


def damaged(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        scrap = rng.choice(
            [rng.choice(SCRAPS)] * 3 + [b"", content[rng.randrange(len(content)) :][:30]]
        )
        end = start + rng.choice([0, 0, 1, 1, 2, 10, rng.choice([1, len(data)])])
        data[start:end] = scrap.encode() if isinstance(scrap, str) else scrap
    return bytes(data)


def damaged_inside(content, rng):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    name = rng.choice([*parts, *["xl/worksheets/sheet1.xml"] * 20])
    parts[name] = damaged(parts[name], rng)
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return data.getvalue()


def with_a_wrong_value(content, rng):
    parent = stored = json.loads(content)
    while True:
        key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not (parent[key] and isinstance(parent[key], dict | list) and rng.random() < 0.8):
            break
        parent = parent[key]
    parent[key] = rng.choice(VALUES)
    if rng.random() < 0.1:
        del parent[key]
    return json.dumps(stored).encode()


def sample(kind, path):
    if kind in AS_KEPT:
        return AS_KEPT[kind]
    if kind.startswith("variant"):
        save_instance(VARIANT, path / kind)
        return (path / kind).read_bytes()
    if kind == "result":
        result = dhpfsp.solve(PLANT, seed=1, evaluations=4)
        return json.dumps(result_to_json(result) | {"elapsed": 1}).encode()
    if kind == "json":
        named = PLANT.replace(job_names=list("abc"), idle_power=[[1, 2], [3, 4]])
        return json.dumps(instance_to_json(named)).encode()
    if kind == "gzip":
        return gzip.compress(sample("wide.csv", path), mtime=0)
    if kind == "utf-16":
        return sample("wide.tsv", path).decode().encode("utf-16")
    if "." not in kind:
        return benchmark_text(PLANT.processing_times, kind).encode()
    save_instance(PLANT, path / kind, kind.partition(".")[0])
    return (path / kind).read_bytes()


TEXTS = "authors naderi orlib taillard jobs wide.csv long.tsv utf-16 gzip json result wide.xlsx"


@pytest.mark.parametrize(
    ("kind", "damage"),
    [
        *((kind, damaged) for kind in TEXTS.split()),
        ("wide.xlsx", damaged_inside),
        *((kind, damaged_inside if "xlsx" in kind else damaged) for kind in AS_KEPT),
        ("variant.xlsx", damaged_inside),
        ("variant.json", with_a_wrong_value),
        ("json", with_a_wrong_value),
        ("result", with_a_wrong_value),
    ],
)
def test_damage_gives_our_error_or_none(tmp_path, kind, damage):
    content, path = sample(kind, tmp_path), tmp_path / "fuzzed"
    load = dhpfsp.load_result if kind == "result" else dhpfsp.load
    path.write_bytes(content)
    if kind not in AS_KEPT:
        load(path)
    refused = 0
    for seed in range(ROUNDS // ((5 if "xlsx" in kind else 1) * (3 if kind in AS_KEPT else 1))):
        path.write_bytes(damage(content, rng := random.Random(seed)))
        try:
            load(path, **rng.choice(OPTIONS) if kind in AS_KEPT else {})
        except ValueError as error:
            refused += 1
            message = str(error).removeprefix(f"{path}: ")
            assert message != str(error), seed
            assert "\n" not in message, seed
            assert "is damaged" in message or not any(w in message for w in FOREIGN), seed
    assert refused
