"""An independent solver in rational arithmetic, for models that floating point gets wrong."""

from fractions import Fraction


def exact_optimum(cost, A, directions, b):
    """Maximise over x >= 0 by the textbook tableau. Return "infeasible", "unbounded" or a value."""
    rows = []
    for row, direction, limit in zip(A, directions, b, strict=True):
        for sign in {"<=": [1], ">=": [-1], "==": [1, -1]}[direction]:
            rows.append([sign * Fraction(float(value)) for value in (*row, limit)])
    n, m = len(cost), len(rows)
    extra = n + m
    table = [
        [*row[:-1], *(Fraction(i == k) for k in range(m)), Fraction(-1), row[-1]]
        for i, row in enumerate(rows)
    ]
    basis = list(range(n, extra))

    def pivot(row, column):
        table[row] = [value / table[row][column] for value in table[row]]
        for other in range(m):
            if other != row and (factor := table[other][column]):
                table[other] = [
                    u - factor * v for u, v in zip(table[other], table[row], strict=True)
                ]
        basis[row] = column

    def maximise(gains, usable):
        while True:
            prices = [gains[column] for column in basis]
            worth = [
                sum(p * row[j] for p, row in zip(prices, table, strict=True))
                for j in range(extra + 2)
            ]
            entering = next((j for j in range(usable) if gains[j] > worth[j]), None)
            if entering is None:
                return worth[-1]
            steps = [
                (r[-1] / r[entering], basis[i], i) for i, r in enumerate(table) if r[entering] > 0
            ]
            if not steps:
                return "unbounded"
            pivot(min(steps)[2], entering)

    lowest = min(range(m), key=lambda row: table[row][-1])
    if table[lowest][-1] < 0:
        pivot(lowest, extra)
        if maximise([0] * extra + [-1], extra + 1) < 0:
            return "infeasible"
        if extra in basis:
            row = basis.index(extra)
            pivot(row, next(j for j in range(extra) if table[row][j]))
    found = maximise([Fraction(float(value)) for value in cost] + [0] * (m + 1), extra)
    return found if found == "unbounded" else float(found)
