"""List the lines and branches of the twins that the tests did not reach. `make coverage` runs it.

gcov counts the generated C, in which Cython marks each statement with its file and line. Most of
the C's branches handle Python's errors, so only those of the twins' own conditions are counted.
"""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

MARK = re.compile(r'\s*/\* "(dhpfsp/[\w/]+\.p(?:yx|xd))":(\d+)$')
# The error paths and the tidying up of a function come after its last statement.
END = re.compile(r"\s*(/\* function exit code \*/|/\* Python wrapper \*/|static |/\* #### Code)")
CONDITION = re.compile(r"\s*(if \((unlikely\()?!?\(?__pyx_t_\d+\)+ (\{|break)|for \([^;])")


def counted(data):
    """Yield the twin's file and line, the C text and gcov's counts, for each line of one C file."""
    report = subprocess.check_output(["gcov", "--json-format", "--stdout", "-b", data])
    for file in json.loads(report)["files"]:
        if file["file"].endswith(".c"):
            counts = {line["line_number"]: line for line in file["lines"]}
            place = None
            for number, text in enumerate(Path(file["file"]).read_text("utf-8").splitlines(), 1):
                if found := MARK.match(text):
                    place = found[1], int(found[2])
                elif END.match(text):
                    place = None
                elif place and number in counts:
                    yield place, text, counts[number]


def main():
    lines, branches = defaultdict(int), defaultdict(int)
    for data in Path("build").rglob("*.gcda"):
        seen = defaultdict(int)  # an inline helper is compiled into several twins
        for place, text, counts in counted(data):
            lines[place] += counts["count"]
            if CONDITION.match(text):
                seen[place] += 1
                for way, branch in enumerate(counts["branches"][:2]):
                    branches[place, seen[place], way] += branch["count"]

    missed = {place: "never run" for place, count in lines.items() if count == 0}
    for (place, *_), count in branches.items():
        if count == 0:
            missed.setdefault(place, "one way only")
    for (file, line), what in sorted(missed.items()):
        text = Path(file).read_text("utf-8").splitlines()[line - 1].strip()
        print(f"{file}:{line}: {what}: {text}")
    for name, counts in (("lines", lines), ("branches", branches)):
        reached = sum(map(bool, counts.values()))
        print(f"{reached:,} of {len(counts):,} {name} were reached ({reached / len(counts):.1%})")


if __name__ == "__main__":
    main()
