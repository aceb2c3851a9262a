"""Join a header that spans several rows into one name for each column."""

from .headers import heads_amounts, is_between_names, is_year
from .rows import Row

_MOST_ROWS = 4


def header_rows(rows: list[Row], header: int, numeric: set[int]) -> range:
    """The rows around `header` that it takes to tell the columns of numbers apart."""
    block = range(header, header + 1)
    while len(block) < _MOST_ROWS:
        above, below = range(block.start - 1, block.stop), range(block.start, block.stop + 1)
        if below.stop < len(rows) and _adds_below(rows, block, numeric):
            block = below
        elif above.start >= 0 and _adds_above(rows, block, numeric):
            block = above
        else:
            break
    return block


def joined(rows: list[Row]) -> list[str]:
    """A cell of an upper row also heads the blank ones to its right, up to the next above it."""
    width = max(len(row.entries) for row in rows)
    parts: list[dict[str, None]] = [{} for _ in range(width)]
    for level, row in enumerate(rows):
        spanning = ""
        for at in range(width):
            if at and any(
                upper.filled.get(at) not in (None, upper.filled.get(at - 1))
                for upper in rows[:level]
            ):
                spanning = ""
            spanning = row.filled.get(at, spanning)
            if at in row.filled or (spanning and any(at in r.filled for r in rows[level + 1 :])):
                parts[at][spanning] = None
    return [" ".join(part) for part in parts]


def _distinct(rows: list[Row], block: range, numeric: set[int]) -> int:
    names = joined(rows[block.start : block.stop])
    return len({names[at] for at in numeric if at < len(names)} - {""})


def _adds_below(rows: list[Row], block: range, numeric: set[int]) -> bool:
    row, grown = rows[block.stop], range(block.start, block.stop + 1)
    if not row.filled or (row.numbers and not heads_amounts(rows, block.stop)):
        return False
    unnamed = not any(at in rows[above].filled for above in block for at in row.filled)
    # pandas writes the name of the index on a row of its own.
    if unnamed and len(block) > 1 and not row.values:
        return True
    # Years that stand under the names and have no label of their own are no row of data.
    labels = rows[block.start].filled.keys() - numeric
    if row.numbers and labels and not row.words and numeric <= row.numbers:
        return True
    if is_between_names(rows, block.stop, numeric):
        return True
    return _distinct(rows, grown, numeric) > _distinct(rows, block, numeric)


def _adds_above(rows: list[Row], block: range, numeric: set[int]) -> bool:
    row, grown = rows[block.start - 1], range(block.start - 1, block.stop)
    if not row.filled or not all(is_year(row.filled[at]) for at in row.numbers):
        return False
    if _distinct(rows, grown, numeric) > _distinct(rows, block, numeric):
        return True
    names = joined(rows[block.start : block.stop])
    # A bare year says little, and a column that is named only above shows a header of two rows.
    only_years = all(is_year(names[at]) for at in numeric if at < len(names))
    fills_a_gap = any(not name and at in row.filled for at, name in enumerate(names))
    spans = {row.filled[at] for at in numeric & row.filled.keys()}
    return (only_years or fills_a_gap) and len(spans) > 1
