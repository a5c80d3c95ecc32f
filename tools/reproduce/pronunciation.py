"""Letters to phonemes on a held-out tenth of cmudict: see docs/reference/phonetics.md."""

import random
import time
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from namecli.phonetics.pronunciation.model import Pronouncer
from namecli.text.normalize import normalize
from namecli.training.pronunciation import train
from tools.data import cmudict
from tools.printing import heading, row


def measure(tenth: int) -> list[str]:
    """Trains on nine tenths of cmudict, and measures on the given tenth.

    Words are normalised before the split, so that `smiths` cannot leak the answer for `smith's`.
    """
    listed: dict[str, list[str]] = {}
    for word, sounds in cmudict():
        listed.setdefault(normalize(word, "fold").replace(" ", ""), []).append(sounds)
    words = sorted(listed)
    random.Random(1).shuffle(words)
    held_out = {word: listed.pop(word) for word in words[tenth::10]}

    started = time.process_time()
    model = train(((w, sounds) for w in listed for sounds in listed[w]), label="cmudict")
    trained = time.process_time()
    guesses = Pronouncer(model).pronounce(list(held_out))
    decoded = time.process_time()

    wrong = edits = phonemes = 0
    for ranked, right in zip(guesses, held_out.values(), strict=True):
        guess = ranked[0][0].split() if ranked else []
        distance, length = min(
            (Levenshtein.distance(guess, sounds), len(sounds)) for sounds in map(str.split, right)
        )
        wrong += distance > 0
        edits += distance
        phonemes += length
    return [
        f"{len(held_out):,}",
        f"{wrong / len(held_out):.1%}",
        f"{edits / phonemes:.1%}",
        f"{trained - started:.0f} s",
        f"{(decoded - trained) / len(held_out) * 1000:.2f} ms",
    ]


def run(data: Path | None) -> None:
    """cmudict is a package, so `data` is not read. Settings were chosen on tenth 1."""
    columns = "Words", "Word error rate", "Phoneme error rate", "Training", "Decoding a word"
    heading("Letters to phonemes on a held-out tenth of cmudict", *columns)
    row(*measure(0))
