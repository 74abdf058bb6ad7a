"""The browser fixture notices the faults that it promises to notice."""

import http.server

import pytest


@pytest.fixture
def own_address():
    """The address of a port that this test holds, so that no request could reach anything else."""
    with http.server.HTTPServer(("127.0.0.1", 0), http.server.BaseHTTPRequestHandler) as server:
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("<script>console.error('oops')</script>", "console error: oops"),
        ("<script>throw new Error('oops')</script>", "exception: oops"),
        ("<img src='ADDRESS/a.png'>", "network request: ADDRESS/a.png"),
    ],
)
def test_a_fault_is_noticed(open_page, complaints, own_address, tmp_path, body, complaint):
    (tmp_path / "page.html").write_text(body.replace("ADDRESS", own_address))
    open_page(tmp_path / "page.html")
    assert complaint.replace("ADDRESS", own_address) in complaints
    complaints.clear()
