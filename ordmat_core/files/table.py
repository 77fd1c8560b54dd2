"""The columns of a user's file, and what they mean as numbers, labels and end points."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from ordmat_core.arrays import Array
from ordmat_core.errors import InputError, argument, counted, shown, unknown
from ordmat_core.exact import not_a_number, number_array
from ordmat_core.files import numerals
from ordmat_core.files.graphs import DIRECTIONS_IGNORED
from ordmat_core.files.grid import Grid, loose
from ordmat_core.files.labels import label_of, label_ranges

END_POINTS = (("source", "target"), ("from", "to"), ("u", "v"))
# With this much for the names, a table shows in one line.
NAMES_WIDTH = 70


class Table(Mapping[str, list[Any]]):
    """A file's columns by name, in any letter case. `read_table` makes one.

    Row i describes element i. A column with no name, or with a repeated one, is known by its
    position, as `#1` or `cost#4`.

    Attributes
    ----------
    name : str
        The file's name.
    size : int
        The number of rows.
    notes : list of str
        What a reader should know about how the file was understood.
    """

    def __init__(self, name: str, grid: Grid, sha256: str) -> None:
        self.name = name
        self.size = len(grid.numbers)
        self.notes = [*grid.notes, *["the file has no data rows"] * (not self.size)]
        self.header, self.reading, self.sha256 = grid.header, grid.reading, sha256
        self._grid = grid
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

    def __repr__(self) -> str:
        names = textwrap.shorten(", ".join(self), NAMES_WIDTH, placeholder=" ...")
        return f"<Table of {counted(self.size, 'row')}: {names}>"

    def place(self, element: int, name: str) -> str:
        """Say where a cell is, for a message.

        Parameters
        ----------
        element : int
            The row, from 0.
        name : str
            The column.

        Returns
        -------
        str
            The file, its row as the user counts it, and the column.
        """
        return f"{self.name}, {self._grid.unit} {self._grid.numbers[element]}, column {shown(name)}"

    def labels(self, name: str) -> list[str]:
        """Give a column as text, in which `007` is not `7`.

        Parameters
        ----------
        name : str
            The column.

        Returns
        -------
        list of str
            One for each row.

        Raises
        ------
        InputError
            If there is no such column, or a cell is empty.
        """
        labels = [label_of(cell) for cell in self[name]]
        if "" in labels:
            raise InputError(f"{self.place(labels.index(''), name)}: the cell is empty")
        return labels

    def numbers(self, name: str) -> Array:
        """Give a column as exact numbers, whichever decimal mark and separator it uses.

        Parameters
        ----------
        name : str
            The column.

        Returns
        -------
        array
            Integers, floats that stand for their shortest spelling, or decimals.

        Raises
        ------
        InputError
            If there is no such column, or a cell is no number or is ambiguous.
        """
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
        """Find the two columns of an edge list.

        Parameters
        ----------
        source, target : str, optional
            Their names, if the user gave them. Otherwise the usual ones are tried.

        Returns
        -------
        pair of str, or None
            None if no pair fits, or several do.

        Raises
        ------
        InputError
            If both are one column, or a cell is empty.
        """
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
        """Read a count for each label of a column from an option's text.

        Parameters
        ----------
        name : str
            The column.
        text : str
            `3` for every label, or `a=1,b=2`. There `*=3` is for all other labels.
        option : str
            The option's name, for messages.

        Returns
        -------
        dict
            From each label to its count.

        Raises
        ------
        InputError
            If the text is malformed, or leaves a label out.
        """
        ranges = self.range_per_label(name, text, option)
        if any(least for least, _ in ranges.values()):
            raise InputError(f"{option} needs whole numbers, and no range, not {shown(text)}")
        return {label: most for label, (_, most) in ranges.items()}

    def range_per_label(self, name: str, text: str, option: str) -> dict[str, tuple[int, int]]:
        """Do as `per_label`, where a count may also be a range: `2..3`, `2..` or `..3`.

        Parameters
        ----------
        name, text, option : str
            As for `per_label`.

        Returns
        -------
        dict
            From each label to its least and its most. A plain count is the most.

        Raises
        ------
        InputError
            If the text is malformed, or leaves a label out.
        """
        labels = list(dict.fromkeys(self.labels(name)))
        ranges, notes = label_ranges(labels, text, option, f"{self.name}, column {shown(name)}")
        for note in notes:
            self._note(note)
        if "=" not in text:
            self._note_lookalikes(set(labels))
        return ranges

    def unit_of(self, name: str) -> str | None:
        return None

    def _find(self, name: str) -> str | None:
        if name in self._columns:
            return name
        alike = [
            title for title in self._columns if loose(label_of(title)) == loose(label_of(name))
        ]
        return alike[0] if len(alike) == 1 else None

    def _decimal_mark(self, texts: list[str], name: str) -> tuple[str, str]:
        """The column's decimal mark, and what says so."""
        reading = self._grid.reading
        if reading.decimal:
            return reading.decimal, argument("decimal")
        if told := numerals.telling(texts):
            return told[1], shown(told[0])
        doubtful = numerals.ambiguous(texts)
        if doubtful is None or ("," not in doubtful and reading.delimiter in (",", None)):
            return ".", "this file"
        mark = "," if "," in doubtful else "."
        if (mark == ",") == (reading.delimiter == ";"):
            self._note(
                f"in {shown(name)}, {doubtful} is read as a decimal; see {argument('decimal')}"
            )
            return mark, shown(doubtful)
        raise InputError(
            f"{self.place(self[name].index(doubtful), name)}: {shown(doubtful)} may be a decimal "
            f"or have a thousands separator; give the mark, '.' or ',', as {argument('decimal')}"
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
