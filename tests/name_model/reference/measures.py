"""What the traits of people and of organisations share."""

from itertools import product

from reference.words import TOP_LEVEL, cosine


def share(level):
    return level / TOP_LEVEL


def highest(values):
    return max([0, *values])


def second_highest(values):
    return sorted([0, 0, *values])[-2]


def count(links, reason):
    return sum(link.reason is reason for link in links)


def heads(link):
    """The first word on each side."""
    return link.heads[0].word, link.heads[1].word


def is_one_script(link):
    a, b = heads(link)
    return a.script == b.script


def unlikeness(ours, theirs):
    return highest(1 - cosine(a.word.vector, b.word.vector) for a, b in product(ours, theirs))
