"""What the explorer costs at 200_20_3: ``python -m tests.benchmarks.explorer``. Needs Chromium."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import dhpfsp
from dhpfsp.plot import explore

REPEATS = 5
#: Steps to the next point 30 times, and times each step until the browser has painted it.
STEPS = """async () => {
  const taken = [];
  for (let step = 0; step < 30; step++) {
    const began = performance.now();
    document.getElementById("next").click();
    while (document.body.ariaBusy === "true") await new Promise((done) => setTimeout(done));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    taken.push(performance.now() - began);
  }
  return taken;
}"""


def seconds(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def main(folder):
    command = [sys.executable, "-m", "dhpfsp", "solve", "200_20_3", "--seed=1", f"--out={folder}"]
    page = folder / "explore.html"
    whole, writing = [], []
    for _ in range(REPEATS):
        whole.append(seconds(lambda: subprocess.run(command, check=True, capture_output=True)))
        result = dhpfsp.load_result(folder / "result.json")
        writing.append(seconds(lambda result=result: explore(result).save(page)))
    rest = median(whole) - median(writing)
    print(f"file: {page.stat().st_size / 1e6:.1f} MB, for {len(result.front)} points")
    print(
        f"writing: {median(writing):.2f} s, which adds {median(writing) / rest:.0%} to {rest:.2f} s"
    )

    from playwright.sync_api import sync_playwright  # `make test` reads this file without it

    with sync_playwright() as driver:
        tab = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        tab.goto(page.as_uri())
        tab.wait_for_selector("body[aria-busy=false]")
        taken = tab.evaluate(STEPS)
    print(f"changing point: median {median(taken):.0f} ms, longest {max(taken):.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
