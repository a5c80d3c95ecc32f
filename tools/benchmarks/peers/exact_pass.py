"""Exact, word-bounded extraction by one pyahocorasick pass: OUTPUT DICTIONARY TEXT."""

import csv
import sys
from pathlib import Path

import ahocorasick


def main(output: str, dictionary: str, text: str) -> None:
    automaton = ahocorasick.Automaton()
    with Path(dictionary).open(newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)
        for number, (*_, name) in enumerate(rows, 1):
            automaton.add_word(name.lower(), (number, name))
    automaton.make_automaton()

    with Path(text).open(encoding="utf-8") as lines, Path(output).open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["document", "start", "end", "text", "match_id", "match"])
        for document, line in enumerate(lines, 1):
            for last, (number, name) in automaton.iter(line.lower()):
                start, end = last + 1 - len(name), last + 1
                if not (line[start - 1 : start].isalnum() or line[end : end + 1].isalnum()):
                    writer.writerow([document, start, end, line[start:end], number, name])


main(*sys.argv[1:])
