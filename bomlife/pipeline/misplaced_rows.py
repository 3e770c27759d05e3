"""Marks the parts whose conditions were typed for another, as after a re-annotation."""

from collections import defaultdict
from dataclasses import replace

from bomlife.parts.condition_rows import Row
from bomlife.parts.rater import Rater
from bomlife.parts.spec import Misplaced, Placed, Spec
from bomlife.parts.typed_for import misplaced, remembered_part
from bomlife.pipeline.unused_conditions import Served


def with_misplaced_marked(served: Served, rater: Rater) -> list[Placed]:
    parts = list(served.parts)
    reached: defaultdict[Row, list[int]] = defaultdict(list)
    for index, part in enumerate(parts):
        for row in served.rows_of(part):
            reached[row].append(index)
    for row, indexes in reached.items():
        # Each part as the BOM has it, since the row's own ratings would make it look like the remembered one.
        verdicts = misplaced(row, [rater.rate(parts[index].line) for index in indexes])
        for index, is_misplaced in zip(indexes, verdicts, strict=True):
            if is_misplaced:
                ratings, conditions = parts[index].spec
                marked = replace(conditions, misplaced=Misplaced(row.place, remembered_part(row)))
                parts[index] = replace(parts[index], spec=Spec(ratings, marked))
    return parts
