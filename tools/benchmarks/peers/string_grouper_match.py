"""Each query's five best names by string_grouper's TF-IDF cosine: OUTPUT REFERENCE QUERIES."""

import sys

import pandas as pd
from string_grouper import match_strings


def main(output: str, reference: str, queries: str) -> None:
    listed, asked = (pd.read_csv(path, dtype=str, na_filter=False) for path in (reference, queries))
    matches = match_strings(
        asked["name"],
        listed["name"],
        asked["id"],
        listed["id"],
        min_similarity=0.7,
        max_n_matches=5,
        number_of_processes=2,
    )
    matches.to_csv(output, index=False)


main(*sys.argv[1:])
