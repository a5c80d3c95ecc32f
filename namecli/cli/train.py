import click

from namecli.cli.train_etk import etk
from namecli.cli.train_pronunciation import pronunciation
from namecli.cli.train_scorer import scorer


@click.group(commands=[etk, pronunciation, scorer])
def train() -> None:
    """Learn a model from your own names, for use with --model.

    \b
    Example:
      namecli train etk surname-groups.csv -o keys.model
    """
