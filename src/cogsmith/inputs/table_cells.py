"""A text file or a workbook, split into rows of cells."""

import csv
import io
import re
from dataclasses import dataclass
from typing import Any

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.broken_cells import is_broken, spelled_out
from cogsmith.inputs.table_numbers import is_number
from cogsmith.inputs.text import decode

MAX_ROWS = 1_000_000
"""A longer table is refused. Headings may add a hundred rows to this."""
MAX_COLUMNS = 200
"""A wider table is refused."""
MAX_CELLS = 5_000_000
"""The most rows times columns. Each cell becomes a Python object, so this bounds memory."""
_MAX_UNPACKED_BYTES = 200_000_000
"""A workbook is a ZIP archive, and a small one can unpack to far more than memory holds."""
_COMMENTS = ("#", "%", "//")
_FILLED_PLACE = re.compile(
    rb"""\sr=["']([A-Z]{1,9}\d{1,18}+)(?![^<>]{0,200}(?:/>|>\s*+(?:<v\s*/>|<v></v>)?</))"""
)
"""The place of a cell that holds more than a format."""


@dataclass(frozen=True)
class Cells:
    """`rows[i]` is the file's row i + 1. The delimiter is " " for any run of spaces, and "" in a workbook."""

    rows: list[list[str]]
    delimiter: str
    comments: dict[int, list[str]]
    """The cells of comment lines, whose rows are left empty. One of them may be the header."""


def row_refusal(name: str, index: int, problem: str, remedy: str) -> InputError:
    return refusal(f"{name}, row {index + 1}", problem, remedy)


def sample(items: list[Any], count: int = 200) -> list[Any]:
    return items[:: max(1, len(items) // count)]


def _check_extent(rows: int, columns: int, name: str) -> None:
    if rows > MAX_ROWS + 100 or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        limits = f"{MAX_ROWS:,} rows, {MAX_COLUMNS} columns and {MAX_CELLS:,} cells"
        extent = f"{rows:,} rows and {columns:,} columns" if columns > 1 else f"{rows:,} rows"
        problem = f"The table spans {extent}, and the limits are {limits}"
        raise refusal(name, problem, "Keep only the data that is needed, with one row for each point")


def text_cells(data: bytes, name: str, min_columns: int) -> Cells:
    text = decode(data, name)
    _check_extent(text.count("\n"), 1, name)
    lines = text.split("\n")
    comments = {at: line for at, line in enumerate(lines) if _is_comment(line)}
    for at in comments:
        lines[at] = ""
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?', lines[0]):
        delimiter = declared[1]
        lines[0] = ""
    else:
        delimiter = _delimiter(lines, name, min_columns)
    widest = max(len(line.split(delimiter.strip(" ") or None)) for line in sample(lines))
    _check_extent(len(lines), widest, name)
    headers = {at: line.lstrip().lstrip("#%/") for at, line in comments.items() if at < 1000}
    rows = _split(lines, delimiter, name)
    return Cells(rows, delimiter, {at: _split_line(line, delimiter) for at, line in headers.items()})


def _is_comment(line: str) -> bool:
    # A spreadsheet's error, such as #N/A, is a bad cell and not a comment.
    return line.lstrip().startswith(_COMMENTS) and not re.match(r"\s*#[A-Z/0]+(!|\?|/A|V\b)", line)


def _split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.replace('"', "").split()
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])


def _split(lines: list[str], delimiter: str, name: str) -> list[list[str]]:
    if delimiter == " ":
        return [line.replace('"', "").split() for line in lines]
    if delimiter == "\t" and any(re.search(r"\d\t\t+[-+\d]", line) for line in sample(lines)):
        # Runs of tabs line columns up if all rows then have the same number of cells.
        squeezed = [re.sub("\t+", "\t", line.strip()) for line in lines]
        if len({line.count("\t") for line in squeezed if is_number(line.partition("\t")[0])}) == 1:
            lines = squeezed
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            if extra := reader.line_num - len(rows) - 1:
                # A heading may run over a few lines; an open quote would swallow data.
                if any(is_number(line.partition(delimiter)[0]) for line in lines[len(rows) + 1 :][:extra]):
                    raise csv.Error
                rows += [[]] * extra
            rows.append(row)
    except csv.Error:
        raise row_refusal(
            name, len(rows), "A quote is not closed, or a cell is too long", "Correct the row"
        ) from None
    return rows


def _delimiter(lines: list[str], name: str, min_columns: int) -> str:
    tried = [line.strip() for line in sample([line for line in lines if line.strip()])]

    def score(delimiter: str) -> tuple[int, int]:
        """How many lines, and how many cells, this delimiter turns into numbers."""
        rows = [[cell for cell in _split_line(line, delimiter) if cell.strip()] for line in tried]
        counts = [(sum(map(is_number, row[:MAX_COLUMNS])), len(row)) for row in rows]
        return sum(0 < numbers == size for numbers, size in counts), sum(numbers for numbers, _ in counts)

    for delimiter in ";\t|":
        with_it = sum(delimiter in line for line in tried)
        in_one_cell = delimiter == "\t" and score(",") > score("\t") and score(",")[0] > score("\t")[0]
        if with_it and score(delimiter)[1] and 2 * with_it >= sum(map(_has_digit, tried)) and not in_one_cell:
            return delimiter
    by_commas = score(",")
    by_spaces = score(" ")
    if by_commas[1] and not by_spaces[0] and _has_comma_header(tried):
        # Labels such as "stage 1" would count as numbers between spaces.
        return ","
    pairs = [line for line in tried if re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", line)]
    if not pairs or by_commas[0] > by_spaces[0] or min_columns > 1:
        return "," if by_commas >= by_spaces else " "
    # "12,5" is two whole numbers or one decimal.
    first = next(at for at, line in enumerate(lines) if is_number(line))
    if any(re.search(r",0\d", line) for line in pairs) or len(pairs) < by_spaces[0]:
        return ";"
    if "," in next((line for line in reversed(lines[:first]) if line.strip()), ""):
        return ","
    problem = f'"{lines[first].strip()}" may be two columns or one number with a decimal comma'
    raise row_refusal(name, first, problem, "Add a header for two columns, or use a decimal point for one")


def _has_comma_header(lines: list[str]) -> bool:
    header, *rows = (_split_line(line, ",") for line in lines)
    return not any(map(is_number, header)) and all(len(row) == len(header) > 1 for row in rows)


def _has_digit(line: str) -> bool:
    return bool(re.match(r"[\"\s]*[-+−]?[.,]?\d", line))


def workbook_cells(data: bytes, name: str) -> Cells:
    """The one visible sheet that holds numbers."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(_prepared(data, name)))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible
        }
    except InputError:
        raise
    except Exception as error:  # The zip, XML and workbook readers each have errors of their own.
        problem = f"This is not a readable XLSX file ({str(error)[:120]})"
        raise refusal(name, problem, "Save it as XLSX or CSV") from None
    texts = {
        title: [[f"{cell:.15g}" if type(cell) is float else str(cell) for cell in row] for row in rows]
        for title, rows in sheets.items()
    }
    filled = [
        title for title, rows in texts.items() if sum(any(map(is_number, row)) for row in sample(rows)) > 1
    ]
    if len(filled) > 1:
        problem = f"Several sheets hold numbers: {', '.join(filled)}"
        raise refusal(name, problem, "Hide the others, or save the right one as CSV")
    filled = filled or [title for title, rows in texts.items() if any(any(map(is_broken, r)) for r in rows)]
    return Cells(texts[filled[0]] if filled else [], "", {})


def _prepared(data: bytes, name: str) -> bytes:
    """The workbook with its broken cells as text, once it is known to fit into memory."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        archive.getinfo("xl/workbook.xml")
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
            problem = f"The workbook unpacks to more than {_MAX_UNPACKED_BYTES / 1e6:g} MB"
            raise refusal(name, problem, "Save the one sheet as CSV")
        changed = {}
        for entry in archive.namelist():
            if entry.startswith("xl/worksheets/") and entry.endswith(".xml"):
                sheet = archive.read(entry)
                _check_sheet(sheet, name)
                if (spelled := spelled_out(sheet)) != sheet:
                    changed[entry] = spelled
        if not changed:
            return data
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for entry in dict.fromkeys(archive.namelist()):
                copy.writestr(entry, changed.get(entry) or archive.read(entry))
        return packed.getvalue()


def _check_sheet(sheet: bytes, name: str) -> None:
    """Sheets are read as dense grids, so one far-off value could take all memory."""
    places = b" ".join(_FILLED_PLACE.findall(sheet))
    letters = set(places.translate(None, b"0123456789").split())
    columns = [sum((c - 64) * 26**k for k, c in enumerate(word[::-1])) for word in letters]
    rows = map(int, places.translate(None, bytes(range(65, 91))).split())
    _check_extent(max(rows, default=0), max(columns, default=0), name)
