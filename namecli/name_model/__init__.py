"""The name model: the learned scorer behind `--scorer name`, and its candidate generation.

It compares the names of people and organisations in five stages. Parsing is Python. The other
stages run in C++ under `_native/name_model/`, and this package loads the model and drives them.

    Stage                    Here                    In C++
    1. Parse                 parsing/                cells.hpp reads the result
    2. Encode each word      embeddings, key_table   word_encoder.hpp
    3. Generate candidates   candidates              candidates.cpp, preranker.hpp
    4. Align the words       alignment, explanation  alignment.hpp, token_pair_classifier.hpp
    5. Classify the pair     features                pair_classifier.hpp

Start with `model.py`, and then `pair_classifier.hpp`, which leads from two parsed names to a score.
`tests/name_model/reference/` implements stages 4 and 5 in plain Python.

A *cell* is the text of one name field. The *kind* of a name is person or organisation. Each kind
has its own grammar in the parser, so a `grammar` argument in the later stages selects the kind.
"""

KINDS = ("auto", "person", "organisation")
"""The values of `--kind`."""
