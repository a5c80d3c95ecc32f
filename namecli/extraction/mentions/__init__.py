"""`extract --scorer name`: finds people and organisations in the forms that text gives them.

This is gazetteer-based entity linking. The gazetteer is the user's list of names.

    text --tokenize--> tokens --propose--> spans --score--> candidates --accept--> hits

1. `tokens/` splits the text, and gives each token its flags, such as "ordinary word".
2. `spaced/` proposes the spans that could be names. `unspaced.py` does so for Chinese, Japanese
   and Thai.
3. `scoring/` scores each span against the gazetteer with the name model. A span and a listed name
   that reach the threshold are a mention candidate.
4. The name model assumes that both sides are names, so rules in `spaced/acceptance.py` and
   `unspaced.py` reject the candidates that the context does not support. The rest are hits.

Start with `finder.py`, which runs these steps on a batch. A "token" is a word of the text, and a
"folded" string is one that the parser has normalised. A "short form" is always a surname on its own
(`short_forms.py`); a name cut down to one given and one family name is its "two-part form".
"""
