"""Slow, plain versions of what the product does fast."""

from functools import cache


@cache
def edit_distance(left, right, swaps=False):
    table = [list(range(len(right) + 1))]
    for i, a in enumerate(left, 1):
        row = [i]
        for j, b in enumerate(right, 1):
            cost = min(table[-1][j] + 1, row[-1] + 1, table[-1][j - 1] + (a != b))
            if swaps and i > 1 and j > 1 and a == right[j - 2] and b == left[i - 2]:
                cost = min(cost, table[-2][j - 2] + 1)
            row.append(cost)
        table.append(row)
    return table[-1][-1]


def edit_score(left, right, k=None, min_score=None, swaps=False):
    """(score in ten-thousandths, distance), or None if the pair is no match."""
    longer = max(len(left), len(right))
    distance = edit_distance(*sorted([left, right]), swaps)
    score = round(10_000 * (longer - distance) / longer)
    if (k is not None and distance > k) or score / 10_000 < (min_score or 0):
        return None
    return score, distance


def select(names, queries, compare, top=None, ties=False, unmatched=False):
    """Every pair compared, sorted and cut. No queries means a self-join."""
    out = []
    for i, query in enumerate(names if queries is None else queries):
        found = [
            (i, row, *result)
            for row, name in enumerate(names)
            if query and name and (queries is not None or row != i)
            if (result := compare(query, name))
        ]
        if unmatched and not found:
            out.append((i, None, None, None))
        found = [match for match in found if queries is not None or match[1] > i]
        found.sort(key=lambda match: (-match[2], match[1]))
        if top and len(found) > top:
            found = [m for m in found if m[2] >= found[top - 1][2]] if ties else found[:top]
        out += found
    return out
