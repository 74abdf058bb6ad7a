import warnings

import pytest

import dhpfsp
from dhpfsp.io.contents import Note


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """A folder that Hypothesis tests can reuse."""
    return tmp_path_factory.mktemp("scratch")


def load_with_notes(path, **options):
    """Return the instance, and all its notes as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Note)
        instance = dhpfsp.load(path, **options)
    assert all(str(note.message).startswith(f"{path}: ") for note in caught)
    assert not any("\n" in str(note.message) for note in caught)
    return instance, " | ".join(str(note.message).removeprefix(f"{path}: ") for note in caught)


@pytest.fixture(scope="session")
def noted(scratch):
    """Loads an instance from the given text or bytes, and returns it with its notes."""

    def noted(content, **options):
        path = scratch / "data.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_with_notes(path, **options)

    return noted


@pytest.fixture(scope="session")
def read(noted):
    """Loads an instance from the given text or bytes, whatever its notes."""
    return lambda content, **options: noted(content, **options)[0]


@pytest.fixture(scope="session")
def refusal(read):
    """Returns the cause for which content is refused, having checked the message's form."""

    def refusal(content, **options):
        with pytest.raises(ValueError, match=r"data\.txt: ") as caught:
            read(content, **options)
        assert "\n" not in str(caught.value)
        return str(caught.value).partition("data.txt: ")[2]

    return refusal
