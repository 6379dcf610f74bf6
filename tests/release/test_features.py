"""Stored weights are found by the codes of their features, so a change to those is a change of format."""

import zlib
from itertools import chain

import numpy as np
import pytest

from edt_engine.document import Mention, Token, load_scheme
from edt_engine.languages import get_language
from edt_engine.stages import Draft
from edt_engine.stages.chains.antecedent_pairs import Pairs
from edt_engine.stages.chains.mention_profiles import Profiles
from edt_engine.stages.mentions.span_features import evidence_in
from edt_engine.statistical.feature_table import code_matrix

# Words with their POS, so that no segmenter has a say. Capital tags are mentions.
TEXTS = {
    "zh": "市长/NOM 林远舟/NAM 说/v ：/x “/x 我/PRO 读/v 《/x 港/n 》/x 。/x ”/x @/x 小林/NAM",
    "en": "Mrs./NAM Harlow/NAM said/v that/c she/PRO saw/v the/d mayor/NOM of/p York/NAM ./x",
    "ar": "ولد/v نجيب/NAM في/p المدينة/NOM و/c هو/PRO كاتب/NOM ./x",
}
CHECKSUMS = {
    "zh": [713912388, 2134009536, 3165597795, 215110682],
    "en": [35090319, 41191143, 58462492, 546543510],
    "ar": [757877433, 2471206112, 4127258337, 210807404],
}


def draft_of(code):
    language, text, tokens = get_language(code), "", []
    for word, tag in (piece.split("/") for piece in TEXTS[code].split()):
        tokens.append(Token(len(text), len(text) + len(word), tag))
        text += word + " " * language.spaced
    draft = Draft(text, language.normalise(text), language, [(0, len(text))], tokens, tokens)
    draft.mentions = [Mention(start, end, "PER", tag) for start, end, tag in tokens if tag.isupper()]
    return draft


def checksums(code):
    draft = draft_of(code)
    evidence, profiles = evidence_in(draft), Profiles(draft, load_scheme("ace2003"))
    spans = evidence.span_templates(*np.triu_indices(evidence.units.count + 1, 1))
    matrices = [
        code_matrix(evidence.unit_templates()),
        code_matrix(list(chain(*spans.values()))),
        profiles.codes(),
        Pairs(profiles).codes(np.arange(profiles.count)),
    ]
    return [zlib.crc32(matrix.astype("<u4").tobytes()) for matrix in matrices]


@pytest.mark.parametrize("code", TEXTS)
def test_features_have_the_codes_under_which_models_stored_their_weights(code):
    assert checksums(code) == CHECKSUMS[code]
