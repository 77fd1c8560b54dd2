"""The columns of a user's file, and what they mean as numbers, labels and end points."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from ordmat_core.arrays import Array
from ordmat_core.errors import InputError, shown, unknown
from ordmat_core.files import numerals
from ordmat_core.files.graphs import DIRECTIONS_IGNORED
from ordmat_core.files.grid import Grid, is_filled, loose
from ordmat_core.problem.numbers import not_a_number, number_array

END_POINTS = (("source", "target"), ("from", "to"), ("u", "v"))


class Table(Mapping[str, list[Any]]):
    """Columns by name, in any letter case. Row i describes element i. `read_table` makes one.

    A column with no name, or with a repeated one, is known by its position, as `#1` or `cost#4`.
    """

    def __init__(self, name: str, grid: Grid, digest: str) -> None:
        self.name = name
        self.size = len(grid.numbers)
        #: What a reader should know about how the file was understood.
        self.notes = [*grid.notes, *["the file has no data rows"] * (not self.size)]
        self._grid, self._digest = grid, digest
        times = Counter(grid.header)
        self._columns = {
            title if title and times[title] == 1 else f"{title}#{position}": column
            for position, (title, column) in enumerate(
                zip(grid.header, grid.columns, strict=True), 1
            )
        }

    def __getitem__(self, name: str) -> list[Any]:
        found = self._find(name)
        if found is None:
            raise _UnknownColumn(*unknown("column", name, self, self.name).args)
        return self._columns[found]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def place(self, element: int, name: str) -> str:
        """Where a cell is, for a message."""
        return f"{self.name}, {self._grid.unit} {self._grid.numbers[element]}, column {shown(name)}"

    def labels(self, name: str) -> list[str]:
        """The column as text, in which `007` is not `7`. An empty cell is an error."""
        labels = [_label(cell) for cell in self[name]]
        if "" in labels:
            raise InputError(f"{self.place(labels.index(''), name)}: the cell is empty")
        return labels

    def numbers(self, name: str) -> Array:
        """The column as exact numbers, whichever decimal mark and thousands separator it uses."""
        cells = self[name]
        texts = [cell for cell in cells if isinstance(cell, str)]
        mark, because = self._decimal_mark(texts, name)
        if mark == "." and (numbers := numerals.short_numbers(cells)) is not None:
            return numbers
        if len(signs := set("".join(texts)) & set(numerals.CURRENCIES)) > 1:
            raise InputError(
                f"{self.name}: the column {shown(name)} mixes {' and '.join(sorted(signs))}"
            )
        spelled = [numerals.plain(cell, mark) if isinstance(cell, str) else cell for cell in cells]
        if None in spelled:
            cell = cells[element := spelled.index(None)]
            problem = not_a_number(cell)
            if numerals.telling([str(cell)]):
                problem = f"{shown(cell)} does not use the decimal mark {mark!r} of {because}"
            raise InputError(f"{self.place(element, name)}: {problem}")
        return number_array(spelled, name, lambda element: self.place(element, name))

    def end_points(
        self, source: str | None = None, target: str | None = None
    ) -> tuple[str, str] | None:
        """The two columns of an edge list: those given, or else the usual ones if there are any."""
        pairs = dict.fromkeys((source or a, target or b) for a, b in END_POINTS)
        if source and target:
            found = [(source, target)]
        else:
            found = [(a, b) for a, b in pairs if a in self and b in self]
        if len(found) != 1:
            return None
        if self._find(found[0][0]) == self._find(found[0][1]) and found[0][0] in self:
            raise InputError(f"{self.name}: both end points are the column {shown(found[0][0])}")
        if "oneway" in self and self._grid.unit == "row":
            self._note(DIRECTIONS_IGNORED)
        self._note_lookalikes({*self.labels(found[0][0]), *self.labels(found[0][1])})
        return found[0]

    def per_label(self, name: str, text: str, option: str) -> dict[str, int]:
        """A count for each label of a column, from an option's text: `3`, or `a=1,b=2`."""
        labels = list(dict.fromkeys(self.labels(name)))
        if re.fullmatch(r"\s*\d{1,18}\s*", text):
            self._note_lookalikes(set(labels))
            return dict.fromkeys(labels, int(text))
        if not re.fullmatch(r"(?:[^=]+=\s*\d{1,18}\s*(?:,|$))+", text):
            raise InputError(f"{option} needs a whole number, or a=1,b=2, not {shown(text)}")
        pairs = [
            (_label(label.strip()), int(n))
            for label, n in re.findall(r"([^=]+)=\s*(\d+)\s*,?", text)
        ]
        if len(given := dict(pairs)) < len(pairs):
            raise InputError(f"{option} names a label twice in {shown(text)}")
        counts = {}
        for label, count in given.items():
            alike = [known for known in labels if loose(known) == loose(label)]
            if len(alike) > 1 and not set(alike) <= set(given):
                raise InputError(
                    f"{self.name}: {shown(name)} has both {alike[0]!r} and {alike[1]!r}; "
                    f"spell them alike, or give {option} for each"
                )
            if not alike:
                self._note(f"{option} names {shown(label)}, which no row has")
            counts[alike[0] if len(alike) == 1 else label] = count
        if missing := [label for label in labels if label not in counts]:
            raise InputError(
                f"{self.name}: {option} has no number for {', '.join(map(shown, missing[:50]))} "
                f"in the column {shown(name)}; it names: {', '.join(given)}"
            )
        return counts

    def _find(self, name: str) -> str | None:
        if name in self._columns:
            return name
        alike = [title for title in self._columns if loose(_label(title)) == loose(_label(name))]
        return alike[0] if len(alike) == 1 else None

    def _decimal_mark(self, texts: list[str], name: str) -> tuple[str, str]:
        """The column's decimal mark, and what says so."""
        reading = self._grid.reading
        if reading.decimal:
            return reading.decimal, "--decimal"
        if told := numerals.telling(texts):
            return told[1], shown(told[0])
        doubtful = numerals.ambiguous(texts)
        if doubtful is None or ("," not in doubtful and reading.delimiter in (",", None)):
            return ".", "this file"
        mark = "," if "," in doubtful else "."
        if (mark == ",") == (reading.delimiter == ";"):
            self._note(f"in {shown(name)}, {doubtful} is read as a decimal; see --decimal")
            return mark, shown(doubtful)
        raise InputError(
            f"{self.place(self[name].index(doubtful), name)}: {shown(doubtful)} may be a decimal "
            "or have a thousands separator; name the decimal mark with --decimal . or --decimal ,"
        )

    def _note_lookalikes(self, labels: set[str]) -> None:
        seen: dict[str, str] = {}
        for label in sorted(labels):
            if (other := seen.setdefault(label.casefold().removesuffix(".0"), label)) != label:
                self._note(f"the labels {shown(other)} and {shown(label)} are taken to differ")
                return

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)


class _UnknownColumn(InputError, KeyError):  # noqa: N818
    __str__ = InputError.__str__


def _label(cell: Any) -> str:
    if isinstance(cell, str):
        return cell if cell.isascii() else unicodedata.normalize("NFC", cell)
    if not is_filled(cell) or cell != cell:
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
