"""Name parts: the words of a name, and how alike two of them are."""
