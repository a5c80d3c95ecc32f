"""Character n-grams."""


def ngrams(text: str, size: int) -> list[str]:
    """The n-grams of the text with one space at each end; a shorter text is its own n-gram."""
    padded = f" {text} "
    return [padded[i : i + size] for i in range(max(1, len(padded) - size + 1))]
