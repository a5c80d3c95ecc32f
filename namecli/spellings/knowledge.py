"""What the hybrid method has learned, and how a model file holds it."""

import json
import lzma
from dataclasses import dataclass
from functools import cache
from math import log2
from typing import Any

from namecli.spellings.rewrites import Rules
from namecli.store.models import Model, shipped_model

MODEL_TYPE = "variants"

TOP_LEVEL = 15
_STEPS_PER_HALVING = 4


@dataclass(frozen=True)
class Knowledge:
    misspellings: Rules
    """Learned from judged pairs."""
    transliterations: Rules
    """Learned from the Latin spellings of one name."""
    levels: dict[str, int]
    """The attested words, and how common each is: up to `TOP_LEVEL`, and 0 if merely seen."""
    links: dict[str, str]
    """The well-attested names that a word is known to vary to, joined by spaces."""
    romanized: dict[str, str]
    """The Latin spelling of names in scripts that leave their vowels unwritten."""
    weights: list[float]

    def model(self) -> Model:
        content = {
            "misspellings": _rounded(self.misspellings),
            "transliterations": _rounded(self.transliterations),
            "words": " ".join(self.levels),
            "romanized": self.romanized,
            "links": self.links,
        }
        data = {
            "text": memoryview(lzma.compress(json.dumps(content, separators=(",", ":")).encode())),
            "levels": memoryview(lzma.compress(bytes(self.levels.values()))),
            "weights": self.weights,
        }
        return Model.of(MODEL_TYPE, data)

    @classmethod
    def of(cls, model: Model) -> "Knowledge":
        with model.checking():
            content = json.loads(lzma.decompress(model.data["text"]))
            levels = lzma.decompress(model.data["levels"])
            return cls(
                _restored(content["misspellings"]),
                _restored(content["transliterations"]),
                dict(zip(content["words"].split(), levels, strict=True)),
                content["links"],
                content["romanized"],
                model.data["weights"],
            )


def _rounded(rules: Rules) -> dict[str, Any]:
    """Chances as small whole numbers, which pack far better."""
    return {
        window: {new: round(-_STEPS_PER_HALVING * log2(p)) for new, p in rule.items()}
        for window, rule in sorted(rules.items())
    }


def _restored(rules: dict[str, Any]) -> Rules:
    return {
        window: {new: 2 ** (-steps / _STEPS_PER_HALVING) for new, steps in rule.items()}
        for window, rule in rules.items()
    }


@cache
def shipped_knowledge() -> Knowledge:
    return Knowledge.of(shipped_model(MODEL_TYPE))
