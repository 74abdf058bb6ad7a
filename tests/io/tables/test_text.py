import io

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dhpfsp import Instance
from tests.io.oversized import limited_to
from tests.io.spellings import by_name, plants, saved, table_rows


@settings(max_examples=3 * settings.default.max_examples)
@given(st.data(), plants(), st.booleans())
def test_any_spelling_gives_the_same_instance(read, data, instance, long):
    content, decimal = data.draw(saved(*table_rows(instance, long)))
    with limited_to(*instance.extent[:3]):  # So no name may be counted twice.
        assert read(content, decimal=decimal) == instance
    try:
        assert read(content) == instance
    except ValueError as error:
        assert "could be 1234 or 1.234" in str(error)
        assert 1.234 in instance.processing_times


@given(st.data(), plants(), st.booleans())
def test_rows_come_in_any_order_and_names_keep_their_first(read, data, instance, long):
    header, rows = table_rows(instance, long)
    rows = data.draw(st.permutations(rows))
    content, decimal = data.draw(saved(header, rows))
    found = read(content, decimal=decimal)
    assert by_name(found) == by_name(instance)
    assert found.factory_names == tuple(dict.fromkeys(row[0] for row in rows))
    assert found.job_names == tuple(dict.fromkeys(row[1] for row in rows))


@pytest.mark.parametrize(
    "text",
    [
        "job,Saw,Drill\nA,1,2.5\nB,3,4",
        "Job ID | Saw | Drill\nA | 1 | 2.5\nB | 3 | 4\n",
        "Job times\n\njob   Saw  Drill\nA     1    2.5\n B    3    4 \n",
        ",,,\n,Plan,2024,\n,job,Saw,Drill\n,A,1,2.5\n,B,3,4\n\x1a",
        "job,Description,Saw,Drill,Remarks\nA,oak,1,2.5,\nB,,3,4,7\n",
        ",job,Saw,Drill\n0,A,1,2.5\n1,B,3,4\n",
        '"sep=;"\njob;Saw;Drill\nA;1,0;2,5\nB;+3;4E0\n',
        "Time (min),Machine,Job,Note\n1,Saw,A,\n2.5,Drill,A,rush\n4,Drill,B,\n3,Saw,B,\n",
    ],
)
def test_no_factory_column_means_one_factory(read, text):
    expected = Instance([[[1, 2.5], [3, 4]]], job_names=["A", "B"], machine_names=["Saw", "Drill"])
    assert read(text) == expected


@pytest.mark.parametrize(
    ("cells", "decimal", "times"),
    [
        ("1,234;2,5", None, [1.234, 2.5]),
        ("1.234;0.125", None, [1.234, 0.125]),
        ("1.234,5;1.234.567", None, [1234.5, 1234567]),
        ("1,234.5;1'234", None, [1234.5, 1234]),
        ("1\u202f234,5;,5", None, [1234.5, 0.5]),
        ("1,234;7", ".", [1234, 7]),
        ("1,234;1.234", ",", [1.234, 1234]),
        ("1,5E+03;-0", None, [1500, 0]),
    ],
)
def test_spellings_of_numbers(read, cells, decimal, times):
    assert read(f"job;a;b\nx;{cells}", decimal=decimal).processing_times.tolist() == [[times]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job;a\nx;1,234", "line 2, column 'a': '1,234' could be 1234 or 1.234; say which"),
        ("job;a\nx;1.234", "line 2, column 'a': '1.234' could be 1234 or 1.234"),
        ('job,a,b\nx,2.5,"1,234"', "line 2, column 'b': '1,234' could be"),
        ("job;a;b\nx;2,5;2.5", "line 2, column 'b': '2.5' has a decimal point, but '2,5' (line 2"),
        ("job,a\nx,2,5", "line 2, column 3: '5' has no title above it"),
        ("job,a,,b\nx,1,2,3", "line 2, column 3: '2' has no title above it"),
        ("job,a,b\nx,,2", "line 2, column 'a': the time is blank"),
        ("job,a,b\nx,1,2\ny,1", "line 3, column 'b': the time is blank"),
        ("job,a\nx,-1", "line 2, column 'a': the time must not be negative"),
        ("job,a\nx,\u22121", "line 2, column 'a': the time must not be negative"),
        ("job,a\nx,NaN", "line 2, column 'a': the time must be finite"),
        ("job,a\nx,-inf", "line 2, column 'a': the time must be finite"),
        ('job,a\n"x\ny",1\nz,5 min', "line 4, column 'a': expected a number, not '5 min'"),
        ('job,a,notes\nx,1,"rush\ny,2,\n', "line 2: the file ends inside a quoted cell"),
        ("job,a\nx,1_000", "line 2, column 'a': expected a number"),
        ("job,a\nx,1 2", "line 2, column 'a': expected a number"),
        ("job,a\nx,1.2.2024", "line 2, column 'a': expected a number"),
        ("job,a\nx,0:30", "line 2, column 'a': expected a number"),
        ("factory,job,a\nN,x,1\n,y,2", "line 3: the factory is blank"),
        ("job,a\nx,1\ny,2\nx,3", "line 4: job 'x' is repeated from line 2; is a column named"),
        (
            "factory,job,a\nN,x,1\nS,y,2\nS,y,2",
            "line 4: factory 'S', job 'y' is repeated from line 3",
        ),
        ("factory,job,a\nN,x,1\nN,y,2\nS,x,3", "there is no row for factory 'S', job 'y'"),
        ("job,machine,time\nx,a,1\ny,b,2", "there is no row for job 'x', machine 'b'"),
        (
            "factory,job,a\nN,x,1\nN,y,1\nN,z,1\nS,x,1\ns,y,1\nS,z,1",
            "there is no row for factory 'S', job 'y'; factory 's', first seen in line 6, has 1 of",
        ),
        ("job,machine,a,b\nx,1,1,1", "line 1: a table with a column 'machine' needs a column"),
        ("job,a,a\nx,1,2", "line 1: the machine 'a' has two columns"),
        ("job,a,'=b,=b\nx,1,2,3", "line 1: the machine '=b' has two columns"),
        ("job,Job ID,a\nx,1,2", "line 1: the columns 'job' and 'Job ID' both give the job"),
        ("line,job,a\n1,x,2", "line 1: the column 'line' comes before the jobs"),
        ("factory,job\nN,x", "line 1: the header names no machines"),
        ("job,a,b\n,,\n", "line 1: there are no rows below the header"),
        ("a,1,2\njob,a,b\nx,3,4", "line 1: a row of times stands above the header"),
        ("job,a,b,Total\nx,1,2,3", "the machine 'Total' is the sum of the others"),
        ("job,a\nx,1\ny,2\nSUM,3", "the job 'SUM' is the sum of the others"),
    ],
)
def test_refusals(refusal, text, cause):
    assert refusal(text).startswith(cause)


def test_a_wrapped_header_below_a_title_with_a_stray_quote(read):
    instance = read('"Plan for 12\nfactory,job,"Saw\n(min)",Drill\nN,job,1,2')
    assert (instance.job_names, instance.machine_names) == (("job",), ("Saw\n(min)", "Drill"))


def test_the_rest_of_a_wrapped_name_is_not_a_header(read):
    assert read('factory,job,machine,time\n"Hall\nB",job,"Saw\n2",1').factory_names == ("Hall\nB",)


def test_a_point_is_decimal_where_commas_separate(read):
    assert read("job,a\nx,1.234").processing_times.item() == 1.234


def test_both_ways_to_store_an_accent_are_one_name(read):
    assert read("factory,job,a\nN,\u00e9,1\nS,e\u0301,2").job_names == ("\u00e9",)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Стол", "cp1251"), ("齿轮", "gbk"), ("歯車", "cp932")]
)
def test_another_code_page_must_be_named(read, refusal, name, encoding):
    content = f"job,a\n{name},1".encode(encoding)
    assert "--encoding" in refusal(content)
    assert "--encoding" in refusal("job,a\né,1".encode() + b"\n\xe9e,2")
    assert read(content, encoding=encoding).job_names == (name,)
    assert refusal(content, encoding="klingon") == "unknown encoding 'klingon'"
    assert "encoding other than utf-8" in refusal(content, encoding="utf-8")


def test_what_pandas_writes_is_read(read):
    frame = pd.DataFrame({"job": ["A", "B"], "Saw": [1.5, 2], "Drill": [3, 4]})
    frame.to_excel(book := io.BytesIO())
    for content in (frame.to_csv(), frame.to_csv(sep=";", decimal=","), book.getvalue()):
        assert read(content).processing_times.tolist() == [[[1.5, 3], [2, 4]]]
