"""`extract --scorer name`: finds people and organisations as text writes them.

    text --words--> spans --scoring--> fits --what the text offers--> mentions

Text with spaces goes through `spaced/`, and text without them through `unspaced.py`. `finder.py`
runs both on a batch.
"""
