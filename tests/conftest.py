import gc
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from dhpfsp.twins import Components
from tests.twins.summary import pytest_terminal_summary  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=2000)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"


def pytest_collection_finish():
    """The garbage collector would otherwise walk every module and test, again and again."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def hear_ctrl_c():
    """A shell starts a background job deaf to Ctrl-C, and the tests that send one would hang."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", params=["python", "cython"])
def backend(request):
    """Runs a test once on each back end."""
    return request.param


@pytest.fixture(scope="session")
def ops(backend):
    """The components of each back end in turn."""
    return Components(backend)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data, which is not ours to ship."""
    if not SHARED.is_dir():
        pytest.skip("the outside data is not here")
    return SHARED
