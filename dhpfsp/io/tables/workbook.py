"""Tables in xlsx workbooks. Each visible sheet that has a header holds one instance."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import islice
from typing import IO, Any

from dhpfsp.io.contents import Selection, Shop, choose
from dhpfsp.io.numerals import Cell, Numerals
from dhpfsp.io.opening import CHUNK, check_unpacked_size, chunks, within
from dhpfsp.io.tables.cells import Row, text_of
from dhpfsp.io.tables.header import find_header, read_header
from dhpfsp.io.tables.rows import read_table
from dhpfsp.io.tables.size_check import count_sheet
from dhpfsp.limits import MAX_TITLE_LINES

#: A sheet of Excel's has no more rows than this.
MAX_ROWS = 1_048_576


def read_workbook(file: IO[bytes], select: Selection, decimal: str | None) -> list[Shop]:
    """Read the sheets that `select` names, or the only one with a table."""
    import openpyxl

    _check_archive(file)
    with warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it drops. Only values matter here.
        warnings.simplefilter("ignore")
        with _damage_reported():
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            headers = [find_header(islice(_rows(sheet), MAX_TITLE_LINES + 1)) for sheet in sheets]
            tables = [
                (sheet, header) for sheet, header in zip(sheets, headers, strict=True) if header
            ]
            if not tables:
                raise ValueError("no sheet has a header with a column named 'job' and one other")
            chosen = choose([sheet.title for sheet, _ in tables], select)
            return [_read_sheet(*tables[position], decimal) for position in chosen]


def workbook_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    """Write rows as a workbook, in which no name is a formula."""
    import openpyxl
    from openpyxl.utils.exceptions import IllegalCharacterError

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "times", "A2"
    for number, row in enumerate(rows, 1):
        if number > MAX_ROWS:
            raise ValueError(f"a sheet holds at most {MAX_ROWS:,} rows; write a CSV file instead")
        for column, value in enumerate(row, 1):
            try:
                cell = sheet.cell(number, column, value)
            except IllegalCharacterError:
                raise ValueError(f"a workbook cannot hold the name {value!r}") from None
            if isinstance(value, str):
                cell.data_type, cell.quotePrefix = "s", True
    book.save(data := io.BytesIO())
    return data.getvalue()


def _check_archive(file: IO[bytes]) -> None:
    """Look at the archive's index alone. zipfile never unpacks more than the index declares."""
    with _damage_reported(), zipfile.ZipFile(file) as archive:
        members = archive.infolist()
    check_unpacked_size(sum(member.file_size for member in members))
    if not any(member.filename == "[Content_Types].xml" for member in members):
        raise ValueError("it is an archive but not an xlsx workbook; save it as xlsx or CSV")


def _read_sheet(sheet: Any, header_row: Row, decimal: str | None) -> Shop:
    (start, titles), rows = header_row, _rows(sheet)
    with within(f"sheet {sheet.title!r}"):
        with within(f"row {start}"):
            header = read_header(titles, text_of)
        # These two are openpyxl's private names. Should they go, reading still keeps the limits.
        if hasattr(sheet, "_get_source") and hasattr(sheet, "_shared_strings"):
            count_sheet(header, start, _xml(sheet), sheet._shared_strings)
        above = list(islice(rows, start))[:-1]
        shop = read_table(above, header, start, rows, Numerals(decimal), "row")
    return replace(shop, label=sheet.title, form=f"{shop.form} in a workbook")


def _xml(sheet: Any) -> Iterator[str]:
    """Yield a sheet's XML in parts that end with a cell."""
    rest = b""
    with _damage_reported(), sheet._get_source() as source:
        for chunk in chunks(source):
            part, end, rest = (rest[-CHUNK:] + chunk).rpartition(b"</c>")
            yield (part + end).decode(errors="replace")


def _rows(sheet: Any) -> Iterator[Row]:
    with _damage_reported():
        # Some programs declare too small a sheet, and openpyxl would stop there without a word.
        sheet.reset_dimensions()
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > MAX_ROWS:
                raise ValueError(f"more than {MAX_ROWS:,} rows")
            yield number, [_cell(value) for value in values]


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    # A long order number must keep its digits, and a date or TRUE must not pass for a time.
    return value if isinstance(value, float) else str(value)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own.
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise ValueError(f"the workbook is damaged or cut off ({cause})") from None
