"""Gradient steps on a table whose rows are summed. It follows `training/rows.cpp`."""

from itertools import count

import numpy as np


def _mix(value):
    value = value * 0x9E3779B97F4A7C15 % 2**64
    return value ^ value >> 32


class RowLearner:
    def __init__(self, table, rows_by_example):
        self.table, self._rows = table.astype(float), rows_by_example
        self._squares = np.zeros(len(table))
        self._draws = (_mix(_mix(number)) % 2**16 for number in count(1))
        self._kept = []

    def sums(self, examples, dropout):
        """For each example, the sum of those of its rows that are not dropped."""
        self._kept = [
            [row for row in self._rows[example] if next(self._draws) >= int(dropout * 2**16)]
            for example in examples
        ]
        return np.array([self.table[rows].sum(axis=0) for rows in self._kept])

    def descend(self, gradients, rate, is_adaptive):
        """Moves the rows of the last sums. An adaptive step is Adagrad's, with one rate a row."""
        moves = [(row, g) for rows, g in zip(self._kept, gradients, strict=True) for row in rows]
        if is_adaptive:
            for row, gradient in moves:
                self._squares[row] += np.mean(gradient**2)
        for row, gradient in moves:
            step = rate / np.sqrt(self._squares[row] + 1e-6) if is_adaptive else rate
            self.table[row] -= step * gradient
