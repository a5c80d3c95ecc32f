"""A word's keys, found by trying every segmentation. It checks `key_table.hpp`."""

from namecli.name_model.key_table import STEPS_PER_NAT


def _cuts(rest, pieces):
    if not rest:
        yield []
    for piece in pieces:
        if rest.startswith(piece.written):
            yield from ([piece, *others] for others in _cuts(rest[len(piece.written) :], pieces))


def keys_of(word, pieces, most_pieces):
    """For each language and sound that the word may stand for, the least cost in steps."""
    keys = {}
    for language, most in most_pieces.items():
        usable = [
            p for p in pieces if p.language == language and (p.written == word or not p.whole)
        ]
        for cut in _cuts(word, usable):
            if len(cut) <= most:
                key = language, "".join(piece.sound for piece in cut)
                cost = sum(round(STEPS_PER_NAT * piece.cost) for piece in cut)
                keys[key] = min(cost, keys.get(key, cost))
    return keys
