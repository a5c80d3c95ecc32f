"""Links two lists with Splink, trained on them without labels: OUTPUT REFERENCE QUERIES.

It blocks on each column, and uses its library's comparisons for names and dates of birth.
"""

import sys

import pandas as pd
import splink.comparison_library as comparisons
from splink import DuckDBAPI, Linker, SettingsCreator, block_on


def _read(path: str) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=str).rename(columns={"id": "unique_id"})
    table[["given", "surname"]] = table["name"].str.split(n=1, expand=True)
    return table


def main(output: str, reference: str, queries: str) -> None:
    settings = SettingsCreator(
        link_type="link_only",
        blocking_rules_to_generate_predictions=[
            block_on(column) for column in ("given", "surname", "born", "postcode")
        ],
        comparisons=[
            comparisons.ForenameSurnameComparison("given", "surname"),
            comparisons.DateOfBirthComparison(
                "born", input_is_string=True, datetime_format="%Y%m%d"
            ),
            comparisons.DamerauLevenshteinAtThresholds("postcode", [1, 2]).configure(
                term_frequency_adjustments=True
            ),
        ],
    )
    database = DuckDBAPI()
    tables = [
        database.register(_read(path), dataset_display_name=side)
        for side, path in (("a", queries), ("b", reference))
    ]
    linker = Linker(tables, settings, log_level="ERROR")
    certain = [block_on("name", "born"), block_on("name", "postcode"), block_on("born", "postcode")]
    linker.training.estimate_probability_two_random_records_match(certain, recall=0.9)
    linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=1)
    for column in ("born", "postcode"):
        linker.training.estimate_parameters_using_expectation_maximisation(block_on(column))
    found = linker.inference.predict(threshold_match_probability=0.5).as_pandas_dataframe()
    found[["unique_id_l", "unique_id_r"]].to_csv(
        output, index=False, header=["query_id", "match_id"]
    )


main(*sys.argv[1:])
