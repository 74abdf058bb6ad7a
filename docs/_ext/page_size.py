"""Warn of a page that is slow to load, which fails the build. Only the explorer may be large."""

import re
from pathlib import Path
from urllib.parse import unquote

from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

MOST_BYTES = 2_000_000
LOADED = re.compile(
    r"""<(?:img|script|iframe|link rel="stylesheet")[^>]*? (?:src|href)="([^"?#]+)"""
)

logger = logging.getLogger(__name__)


def size_of(page: Path) -> int:
    """Add up the page and the pictures, styles, scripts and frames that it loads."""
    names = {unquote(name) for name in LOADED.findall(page.read_text("utf-8"))}
    files = (page.parent / name for name in names if not name.startswith("data:"))
    return sum(file.stat().st_size for file in (page, *files) if file.is_file())


def check_sizes(app: Sphinx, error: Exception | None) -> None:
    for page in sorted(app.outdir.rglob("*.html")):
        name = page.relative_to(app.outdir).as_posix()
        if "explore" not in name and (size := size_of(page)) > MOST_BYTES:
            logger.warning(f"{name} loads {size:,} bytes, and the limit is {MOST_BYTES:,}")


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("build-finished", check_sizes)
    return {"parallel_read_safe": True}
