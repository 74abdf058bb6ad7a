"""Tell apart two works with the same first author and year, as 2023a and 2023b."""

from collections import defaultdict
from string import ascii_lowercase

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.typing import ExtensionMetadata


def add_letters(app: Sphinx, env: BuildEnvironment) -> None:
    alike = defaultdict(list)
    for entry in env.get_domain("cite").bibdata.data.entries.values():
        # The entries are kept between builds, so a year may have its letter already.
        year = entry.fields["year"].rstrip(ascii_lowercase)
        alike[*entry.persons["author"][0].last_names, year].append(entry)
    for (*_, year), entries in alike.items():
        for letter, entry in zip(ascii_lowercase, entries, strict=False):
            entry.fields["year"] = year + letter * (len(entries) > 1)


def setup(app: Sphinx) -> ExtensionMetadata:
    # Before sphinxcontrib-bibtex formats the entries.
    app.connect("env-updated", add_letters, priority=400)
    return {"parallel_read_safe": True}
