"""Each query's five best names by string_grouper's TF-IDF cosine: OUTPUT REFERENCE [QUERIES]."""

import sys

import pandas as pd
from string_grouper import match_strings


def main(output: str, *paths: str) -> None:
    listed, *asked = (pd.read_csv(path, dtype=str, na_filter=False) for path in paths)
    options = {"min_similarity": 0.7, "max_n_matches": 5, "number_of_processes": 2}
    if asked:
        columns = asked[0]["name"], listed["name"], asked[0]["id"], listed["id"]
        matches = match_strings(*columns, **options)
    else:
        matches = match_strings(listed["name"], master_id=listed["id"], **options)
    matches.to_csv(output, index=False)


main(*sys.argv[1:])
