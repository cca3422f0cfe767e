"""Which cell of a grid each cell of a pasted block goes to."""

from collections.abc import Sequence

from mpsp_gui.editor.grids.clipboard import Block
from mpsp_gui.editor.grids.duty_tables import DutyCells
from mpsp_gui.editor.grids.table import Place, Table
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.words import counted, folded, listed


def pasted(table: Table, block: Block, selected: Sequence[Place]) -> dict[Place, str]:
    """The texts to write, or a UserError."""
    if rows := _named_rows(table, block):
        block, left = [line[1:] for line in block], selected[0][1]
        lines = zip(rows, block, strict=True)
        texts = {(row, column): text for row, line in lines for column, text in enumerate(line, left)}
    else:
        texts = _tiled(block, selected)
    last_row, last_column = max(texts)
    if (last_row >= table.row_count() and not table.grows) or last_column >= len(table.columns()):
        size = f"{counted(len(block), 'row')} by {counted(len(block[0]), 'column')}"
        raise UserError(f"The copied block ({size}) does not fit from this cell. Nothing was changed.")
    return texts


def _named_rows(table: Table, block: Block) -> list[int]:
    """The physicians' rows, if the block was copied with their names in its first column."""
    if not isinstance(table, DutyCells) or len(block[0]) < 2:
        return []
    row_of = {folded(physician.name): row for row, physician in enumerate(table.roster.physicians)}
    names = [folded(line[0]) for line in block]
    # Initials may be a duty's code too, so they are no sign of a column of names.
    if not (row_of.keys() - set(map(folded, table.choices(0)))).intersection(names):
        return []
    if strangers := [f"“{line[0].strip()}”" for line in block if folded(line[0]) not in row_of]:
        raise UserError(
            f"No physician is called {listed(strangers)}, so nothing was pasted. "
            "Leave out any headings, and add new names under Physicians first."
        )
    if len(set(names)) < len(names):
        raise UserError("A physician has two rows in the copied block, so nothing was pasted.")
    return [row_of[name] for name in names]


def _tiled(block: Block, places: Sequence[Place]) -> dict[Place, str]:
    """A block repeats over a selection that it divides evenly, as in Excel."""
    (top, left), (bottom, right), height, width = places[0], places[-1], len(block), len(block[0])
    tall, wide = bottom - top + 1, right - left + 1
    even = len(places) == tall * wide and tall % height == wide % width == 0
    if not even and height * width > 1:
        places = [(top + row, left + column) for row in range(height) for column in range(width)]
    return {(r, c): block[(r - top) % height][(c - left) % width] for r, c in places}
