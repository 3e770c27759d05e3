"""Some of a table's columns. Tables under equal headers share one selection, so their rows can be compared."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

from bomlife.tables.table import Cells, Column, Table, picker


class Selection:
    def __init__(self, columns: tuple[Column, ...], mark: str, keys: tuple[str, ...]) -> None:
        self._made_from = columns, mark, keys
        self.table = Table("", "", -1, columns, mark=mark)  # the header alone, of no file
        self.indexes = self.table.indexes(*keys)
        self.unused = [index for index, column in enumerate(columns) if not column.key]
        self.pick = picker(self.indexes)

    def __reduce__(self) -> tuple[type["Selection"], tuple[object, ...]]:
        return Selection, self._made_from

    def row(self, picked: Cells, more: Iterable[tuple[int, str]] = ()) -> Cells:
        """Picked cells back in their columns, in a row that is otherwise empty."""
        cells = [""] * len(self.table.columns)
        for index, cell in chain(zip(self.indexes, picked, strict=True), more):
            cells[index] = cell
        return tuple(cells)


_selection = lru_cache(maxsize=4096)(Selection)


@lru_cache(maxsize=64)
def select(table: Table, keys: tuple[str, ...]) -> Selection:
    return _selection(table.columns, table.mark, keys)
