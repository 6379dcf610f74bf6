import io
import json
import zipfile
from dataclasses import replace

import pytest

from edt_engine import EdtError, InputError, Model, evaluate, load_scheme, train
from edt_engine.document import Document, Layer, Mention, Review, SpanSet, as_gold
from edt_engine.languages import get_language
from edt_engine.pipeline import with_stream
from edt_engine.stages import Draft
from edt_engine.stages.chains.pair_features import candidates
from edt_engine.stages.files import pack_zip

RECIPES = ["crf", "crf-nonlocal", "rrm", "maxent"]
STORIES = {
    "zh": "记者看见[{}|PER NAM a]来到[{}|GPE NAM b]。[他|PER PRO a]说天气很好。",
    "en": "We saw [{}|PER NAM a] arrive in [{}|GPE NAM b]. Then [he|PER PRO a] praised the weather.",
    "ar": "وصل [{}|PER NAM a] إلى [{}|GPE NAM b] أمس. وقرأت كتاب[ه|PER PRO a] الجديد.",
}
PEOPLE = {
    "zh": "张三 李明 王五 赵刚 陈平 周强 刘洋",
    "en": "Tom John Peter Henry David Oscar George",
    "ar": "أحمد محمد خالد عمر حسن يوسف محمود",
}
PLACES = {
    "zh": "北京 上海 广州 天津 南京 武汉 杭州",
    "en": "Paris London Rome Berlin Madrid Vienna Dublin",
    "ar": "مصر تونس دمشق عمان قطر حلب الرباط",
}


@pytest.fixture(scope="module")
def stories(marked):
    def told(language):
        names = zip(PEOPLE[language].split(), PLACES[language].split(), strict=True)
        return [marked(STORIES[language].format(*pair), language) for pair in names]

    return told


def labelled(document):
    return [(document.text_of(m), m.type, m.level, m.generic) for m in document.mentions]


def chains(document):
    return [[mention.span for mention in entity.mentions] for entity in document.entities]


@pytest.mark.parametrize("language", STORIES)
@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_finds_and_links_new_names_and_survives_saving(stories, name, language):
    *training, new = stories(language)
    model = train(training, name)
    found = model.annotate(new.text)
    assert labelled(found) == labelled(new)
    assert chains(found) == chains(new)
    assert all(m.suggested and 0 < m.confidence <= 1 and m.type in m.trace[0].action for m in found.mentions)
    assert Model.from_bytes(model.to_bytes()).annotate(new.text) == found
    assert train(training, name).to_bytes() == model.to_bytes()
    for awkward in ("", " \r\n", "。", "😀\u200d🚒 \u0301x\ud800", "一 a ه" * 400):
        assert all(awkward[m.start : m.end].strip() for m in model.annotate(awkward).mentions)


@pytest.mark.parametrize("name", [*RECIPES, "crf-words"])
def test_with_nothing_to_learn_from_a_recipe_leaves_its_base_alone(stories, name):
    *training, new = stories("zh")
    base = train(training, "rrm")
    model = Model.from_bytes(train([], name, base=base).to_bytes())
    assert model.annotate(new.text) == base.annotate(new.text)


@pytest.mark.parametrize("name", RECIPES)
def test_one_reviewed_sentence_does_not_undo_the_base(stories, marked, name):
    *training, new = stories("zh")
    lesson = marked("雨一直下，路很滑，[孙丽|PER NAM]没有出门。", "zh")
    model = train([lesson], name, base=train(training, "rrm"))
    assert labelled(model.annotate(new.text)) == labelled(new)
    assert ("孙丽", "PER", "NAM", False) in labelled(model.annotate("孙丽没有出门。"))


@pytest.mark.parametrize("name", ["crf", "rrm", "maxent"])
def test_text_that_nobody_reviewed_teaches_nothing(stories, name):
    def partly_reviewed(story, rest):
        review = Review({Layer.MENTIONS: SpanSet([(0, len(story.text))])})
        guess = Mention(len(story.text), len(story.text) + 2, "ORG", "NAM", suggested=True)
        return replace(story, text=story.text + rest, mentions=[*story.mentions, guess], review=review)

    def weights(rest):
        model = train([partly_reviewed(story, rest) for story in stories("zh")], name)
        return model.cascade.parts[0].stage.save()

    assert weights("记者看见张三来到北京。") == weights("无关的话。")


def test_a_corpus_of_names_does_not_teach_that_pronouns_are_no_mentions(stories):
    *training, new = stories("zh")
    names = [replace(d, mentions=[m for m in d.mentions if m.level == "NAM"]) for d in training * 3]
    model = train([*as_gold(training), *as_gold(names)], "crf")
    assert labelled(model.annotate(new.text)) == labelled(new)


@pytest.mark.parametrize("name", RECIPES)
def test_nested_and_generic_mentions_are_found(marked, name):
    story = "I met [the son of [[his|PER PRO] {}|PER NOM]|PER NOM] there. But [people|PER NOM*] talk."
    kin = ["aunt", "uncle", "cousin", "sister", "friend", "mother", "niece"]
    *training, new = [marked(story.format(word), "en") for word in kin]
    assert labelled(train(training, name).annotate(new.text)) == labelled(new)


@pytest.fixture(scope="module")
def riddles(marked):
    """Only outside knowledge tells which of two unknown words is the mention."""
    stories = ["We like [ab{0}|X] and ab{0}{0}.", "We like ab{0}{0} and [ab{0}|X]."]
    stories += ["We like [ab{0}{0}|X] and ab{0}.", "We like ab{0} and [ab{0}{0}|X]."]
    return [
        marked(stories[n % 4].format(letter), "en") for n, letter in enumerate("cdefghijklmnopqrstuvwxyz")
    ]


def another_system(documents):
    """With labels, ids and white space of its own."""
    return [
        Document(
            f"x{n}", f"\r\n{d.text}", mentions=[Mention(m.start + 2, m.end + 2, "Q") for m in d.mentions]
        )
        for n, d in enumerate(documents)
    ]


def right(model, documents):
    return all(labelled(model.annotate(document)) == labelled(document) for document in documents)


@pytest.mark.parametrize("name", ["rrm", "maxent"])
def test_another_systems_file_is_a_stream_that_can_be_switched_off(riddles, recipe, name):
    documents = with_stream(riddles, "theirs", reversed(another_system(riddles)))
    model = Model.from_bytes(train(documents[4:], name).to_bytes())
    assert right(model, documents[:4])
    assert not right(train(documents[4:], recipe({"stage": name, "features": ["surface"]})), documents[:4])
    with pytest.raises(InputError, match="theirs"):
        model.annotate("We like it.")


def test_a_stream_may_be_cut_into_other_documents(marked):
    whole = marked("[Ann|A] left.\n[Bob|B] came.", "en")
    parts = with_stream([Document("1", "Ann left."), Document("2", " Bob  came.")], "s", [whole])
    assert [part.extra["streams"]["s"] for part in parts] == [
        [{"start": 0, "end": 3, "type": "A"}],
        [{"start": 1, "end": 4, "type": "B"}],
    ]
    with pytest.raises(EdtError, match="does not hold the text of 3"):
        with_stream([Document("3", "Eve stayed.")], "s", [whole])


def test_a_model_is_a_stream_but_not_for_scoring_the_text_that_it_has_seen(riddles):
    streams = {"ours": train(riddles, "crf")}
    assert right(Model.from_bytes(train(riddles[4:], "maxent", streams=streams).to_bytes()), riddles[:4])
    with pytest.raises(EdtError, match="was trained on"):
        evaluate(riddles, "maxent", streams=streams)


def test_the_gold_is_refused_as_a_stream(riddles):
    with pytest.raises(EdtError, match="very mentions"):
        evaluate(with_stream(riddles * 3, "gold", another_system(riddles)), "maxent")


def test_a_gazetteer_as_notepad_saves_it_travels_with_the_model(riddles, recipe, tmp_path):
    names = "\r\n".join(d.text_of(d.mentions[0]).upper() for d in riddles)
    (tmp_path / "名单.txt").write_text(names, encoding="utf-16")
    saved = train(riddles[4:], recipe({"stage": "maxent", "gazetteers": ["名单.txt"]})).to_bytes()
    (tmp_path / "名单.txt").unlink()
    assert right(Model.from_bytes(saved), riddles[:4])


@pytest.mark.parametrize("features", ["NF1", "NF2", "NF3"])
def test_non_local_features_carry_a_name_from_a_clear_context_to_an_unclear_one(marked, recipe, features):
    def story(n):
        name, other = (chr(0x5100 + 4 * n + k) + chr(0x5101 + 4 * n + k) for k in (0, 2))
        lines = [f"总统[{name}|PER]先生来了。", f"还有[{name}|PER]呢。", f"还有{other}呢。"]
        return marked("".join(lines), "zh")

    *training, new = map(story, range(16))
    first = {"stage": "crf", "stream": "first"}
    model = train(training, recipe(first, {"stage": "crf", "non_local": features, "first_pass": "first"}))
    assert right(model, [new])
    assert not right(train(training, "crf"), [new])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ({"stage": "crf", "non_local": "NF4"}, "NF1, NF2, NF3"),
        ({"stage": "rrm", "features": ["syntax"]}, "surface, nlp"),
        ({"stage": "rrm", "gazetteers": ["missing.txt"]}, "missing.txt"),
        ({"stage": "rrm", "l2": 0}, "above 0"),
        ({"stage": "crf", "iterations": 0}, "above 0"),
        ({"stage": "bell-tree", "beam": 0}, "`beam`"),
    ],
)
def test_a_bad_option_is_explained(stories, recipe, line, message):
    with pytest.raises(InputError, match=message):
        train(stories("zh"), recipe(line))


def test_arabic_pronouns_are_marked_by_rule_only_where_the_scheme_has_pronouns(marked):
    cities = PLACES["ar"].split()
    corpus = [marked(f"زار الوزير دولة [و{city}|GPE NAM] مع رئيسها وقال إنني سعيد.", "ar") for city in cities]
    text = corpus[0].text
    assert labelled(train(corpus, "rrm").annotate(text)) == [("ومصر", "GPE", "NAM", False)]
    model = Model.from_bytes(train(corpus, "rrm", scheme=load_scheme("ace2003")).to_bytes())
    found = [mention[:3] for mention in labelled(model.annotate(text))]
    assert found == [("ومصر", "GPE", "NAM"), ("ها", "GPE", "PRO"), ("ني", "PER", "PRO")]


def test_the_pairs_to_weigh_grow_linearly_with_the_text():
    def pairs(count):
        mentions = [Mention(2 * n, 2 * n + 2, "GPE") for n in range(count)]
        draft = Draft("北京" * count, "北京" * count, get_language("zh"), [], [], [], mentions)
        return len(candidates(draft, 20)[0])

    assert pairs(2000) < 11 * pairs(200)


def test_empty_and_stacked_mentions_are_linked_like_any_other(stories):
    def with_odd_mentions(story):
        odd = [Mention(0, 0, "PER", "PRO", "a"), Mention(4, 6, "ORG", "NAM", "c")]
        end = Mention(len(story.text), len(story.text), "PER", "PRO", "a")
        return replace(story, mentions=[*story.mentions, *odd, end])

    *training, new = map(with_odd_mentions, stories("zh"))
    assert chains(train(training, "maxent").annotate(new, keep="mentions")) == chains(new)


@pytest.mark.parametrize("name", RECIPES)
def test_a_damaged_model_is_refused(stories, name):
    with zipfile.ZipFile(io.BytesIO(train(stories("zh"), name).to_bytes())) as archive:
        files = {entry: archive.read(entry) for entry in archive.namelist()}
    facts = next(entry for entry in files if entry.endswith("tagger.json"))
    files[facts] = json.dumps(json.loads(files[facts]) | {"labels": [["PER", "NAM", False]]}).encode()
    with pytest.raises(InputError, match="damaged"):
        Model.from_bytes(pack_zip(files, compress=False))
