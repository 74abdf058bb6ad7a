"""A step stays tied to its statement when the source is edited, or else fails loudly."""

import runpy
import sys

import pytest

from dhpfsp.players.tracing import statement, watch

SOURCE = '''
def running_sums(values):
    """The docstring also says sums.append( and must not count."""
    sums = [0]
    for value in values:
        sums.append(
            sums[-1] + value
        )
    return sums
'''


def compiled(tmp_path, source):
    path = tmp_path / "edited.py"
    path.write_text(source)
    return runpy.run_path(str(path))["running_sums"]


@pytest.mark.parametrize("added", [0, 3])
def test_a_moment_follows_its_statement_wherever_that_moves(tmp_path, added):
    source = SOURCE.replace("    sums = [0]", "    assert values\n" * added + "    sums = [0]")
    function = compiled(tmp_path, source)
    adding, closing = statement(function, "sums.append("), statement(function, "return")
    with watch(adding, closing) as trace:
        function([2, 5])
    assert list(adding.lines) == [6 + added, 7 + added, 8 + added]
    assert [(m.value, m.sums) for m in trace.at(adding)] == [(2, [0, 2]), (5, [0, 2, 7])]
    assert trace.once(closing).result == [0, 2, 7]
    with pytest.raises(LookupError, match="ran 2 times, not once"):
        trace.once(adding)
    with pytest.raises(AttributeError, match="running_sums has no variable 'total'"):
        _ = trace[0].total


@pytest.mark.parametrize(("text", "count"), [("sums.extend(", 0), ("sums", 3)])
def test_a_text_that_names_no_single_statement_is_an_error(tmp_path, text, count):
    with pytest.raises(LookupError, match=f"{count} statements of running_sums hold"):
        statement(compiled(tmp_path, SOURCE), text)


def test_a_debugger_gets_its_tracer_back_after_an_error(tmp_path):
    function, before = compiled(tmp_path, SOURCE), sys.gettrace()
    with pytest.raises(TypeError), watch(statement(function, "return")):
        function(["text"])
    assert sys.gettrace() is before
