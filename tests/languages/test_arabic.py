import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.document import Document, Mention
from edt_engine.languages import get_language
from edt_engine.languages.ar_affixes import affixes_to_merge, remerge

arabic = get_language("ar")


def words(text, tokens=None):
    return [text[start:end] for start, end, _ in tokens or arabic.words(text)]


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        ("وقال إنه سيزور لبنان بطائرته.", "و قال إن ه س يزور لبنان ب طائرت ه ."),
        ("تحدثت معي عن مدرستهم، ولها رأي", "تحدثت مع ي عن مدرست هم ، و ل ها رأي"),
        ("وَكِتَابُهَا جديد", "وَ كِتَابُ هَا جديد"),
        ("زار محمد Google في ٢٠٢٤ و3.5%", "زار محمد Google في ٢٠٢٤ و 3.5 %"),
        ("عبد الله في بريطانيا وفرنسا", "عبد الله في بريطانيا و فرنسا"),
        ("ﻭﻗﺎﻝ ﻟﻬﺎ", "ﻭ ﻗﺎﻝ ﻟ ﻬﺎ"),
    ],
)
def test_particles_and_pronouns_are_words_of_their_own(text, cut):
    assert words(text) == cut.split()


def test_only_pronouns_are_tagged_as_pronouns():
    text = "وهو كمعلم قال لك كما قالت هي"
    assert [text[start:end] for start, end, pos in arabic.words(text) if pos == "PRON"] == ["هو", "ك", "هي"]
    assert arabic.is_pronoun("أَنَا") and not arabic.is_pronoun("كتاب")


def test_sentences_end_at_stops_but_not_at_initials():
    text = "وصل د. أحمد أمس.هل رأيته؟ قال «نعم».\nانتهى"
    found = [text[start:end] for start, end in arabic.sentences(text)]
    assert found == ["وصل د. أحمد أمس.", "هل رأيته؟", "قال «نعم».", "انتهى"]


@given(st.text(st.sampled_from([*"وبلكتاهمنيأ ـَّ.،1aﻻﷲ\n", "\u200d", "\u200f", "\ufe70"])))
def test_every_character_but_white_space_is_in_one_word(text):
    assert "".join("".join(words(text)).split()) == "".join(text.split())
    assert len(arabic.normalise(text)) == len(text)


def test_a_particle_is_joined_back_where_the_corpus_has_it_inside_mentions():
    text = "وفرنسا تقيم بلبنان"
    corpus = [Document("d", text, tokens=arabic.words(text), mentions=[Mention(0, 6), Mention(13, 18)])]
    assert affixes_to_merge(corpus) == ["و"]
    text = "وكتابها بلبنان وهو"
    assert words(text, remerge(text, arabic.words(text), ["و"])) == ["وكتاب", "ها", "ب", "لبنان", "و", "هو"]
