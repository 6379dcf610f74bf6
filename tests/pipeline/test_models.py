import io
import json
import re
import zipfile
from dataclasses import replace

import pytest

from edt_engine import Document, EdtError, InputError, Mention, Scheme, Token
from edt_engine.document import Layer, Review, SpanSet, load_scheme
from edt_engine.pipeline import Model, evaluate, load_model, train
from edt_engine.stages.files import pack_lines, pack_zip, unpack_yaml


def marked(markup, id="d", review=None):
    """From text such as `[北京 GPE NAM e1]很大`."""
    text, mentions = "", []
    for index, part in enumerate(re.split(r"\[(.*?)]", markup)):
        words, *labels = part.split() if index % 2 else [part]
        if labels:
            mentions.append(Mention(len(text), len(text + words), *labels))
        text += words
    return Document(id, text, "zh", mentions=mentions, review=review)


def found(document):
    return [(document.text_of(mention), mention.type) for mention in document.mentions]


CORPUS = [
    marked(
        f"[{a} GPE NAM a]很大。[他 PER PRO p]说[他 PER PRO p]去了[{b} GPE NAM b]，又回到[{a} GPE NAM a]。", a
    )
    for a, b in [("北京", "上海"), ("挪威", "法国"), ("德国", "天津"), ("日本", "南京")]
]


@pytest.fixture(scope="module")
def base():
    return train(CORPUS, "tbl", scheme=load_scheme("ace2003"))


def after_fix(base, markup, text, rejected=()):
    fix = marked(markup, review=Review(rejected=frozenset(rejected)))
    return found(train([fix], "tbl", base=base).annotate(text))


def test_a_model_finds_and_links_mentions_and_names_its_rules(base):
    document = base.annotate("英国很远，他去过英国。")
    assert [[document.text_of(m) for m in e.mentions] for e in document.entities] == [
        ["英国", "英国"],
        ["他"],
    ]
    used = {step.rule for mention in document.mentions for step in mention.trace}
    assert used
    assert used <= {rule.id for rule in base.rules()}


@pytest.mark.parametrize("text", ["", " \r\n", "。", "\ud800\x00👨🏻\u200d🚒"])
def test_text_without_words_is_annotated(base, text):
    assert base.annotate(text).mentions == ()


def test_a_mention_runs_across_a_hard_wrap(base):
    assert ("挪\r\n威", "GPE") in found(
        base.annotate("周岚在北京会见了挪\r\n威客人。她说，双方\r\n谈得很好。")
    )


def test_one_fix_adds_retypes_or_withdraws_a_name(base):
    assert ("青禾动力", "ORG") in after_fix(base, "[青禾动力 ORG NAM]成立了。", "昨天青禾动力发布新船。")
    assert after_fix(base, "[英国 LOC NAM]很远。", "英国和法国") == [("英国", "LOC"), ("法国", "GPE")]
    assert after_fix(base, "英国很远。", "英国和法国", rejected=[(0, 2)]) == [("法国", "GPE")]


def test_one_fix_sprays_neither_a_character_nor_a_common_word(base):
    assert after_fix(base, "[中 GPE NAM]方和[发展 ORG NAM]签约。", "在发展中成长") == []


def test_lone_rejections_do_not_generalise(base):
    assert after_fix(base, "英国和法国和美国", "泰国", rejected=[(0, 2), (3, 5), (6, 8)]) == [("泰国", "GPE")]


def test_stretching_a_name_does_not_withdraw_it_elsewhere(base):
    assert after_fix(base, "[英国石油 ORG NAM]", "英国很远", rejected=[(0, 2)]) == [("英国", "GPE")]


def test_untouched_suggestions_teach_nothing(base):
    suggested = [replace(base.annotate(d.text + "好"), review=Review()) for d in CORPUS]
    assert train(suggested, "tbl", base=base).to_bytes() == train([], "tbl", base=base).to_bytes()


def test_a_corpus_of_names_denies_no_pronoun(base):
    names = [marked(f"他到了[北京 GPE NAM]{'。' * n}", str(n)) for n in range(1, 8)]
    assert ("他", "PER") in found(train(names, "tbl", base=base).annotate("他去了"))


def test_suggestions_respect_every_decision(base):
    review = Review(
        reviewed={Layer.MENTIONS: SpanSet([(15, 18)])},
        rejected=frozenset([(12, 14)]),
        linked=frozenset([(0, 2, 0), (3, 5, 0)]),
        refused=frozenset([((0, 2, 0), (6, 8, 0)), ((3, 5, 0), (6, 8, 0))]),
        boundaries={11: False},
    )
    given = marked("[英国 GPE NAM e1]，[英国 GPE NAM e2]，英国，很好，法国。泰国。", review=review)
    output = base.suggest(given)
    assert output.mentions[:2] == given.mentions
    assert [(m.span, m.entity) for m in output.mentions[2:]] == [((6, 8), "e3")]
    assert 11 not in {token.end for token in output.tokens}


def test_a_scheme_maps_the_base_and_links_survive(base):
    scheme = Scheme("places", type_map={"GPE": "地名"}).extended(["地名"])
    output = train([], "tbl", base=base, scheme=scheme).annotate("英国很远，他去过英国。")
    assert [(m.type, m.level, m.entity) for m in output.mentions] == [("地名", None, "e1")] * 2


def test_a_renamed_type_shows_in_the_output_and_the_rules(base):
    model = Model.from_bytes(base.relabelled({"GPE": "地/名"}, {}).to_bytes())
    assert found(model.annotate("英国")) == [("英国", "地/名")]
    assert not any("GPE" in rule.text for rule in model.rules())


def test_kept_tokens_stay(base):
    tokens = (Token(0, 1), Token(1, 4, "X"))
    assert base.annotate(Document("d", "英国很远", tokens=tokens), keep="tokens").tokens == tokens


def test_training_gives_the_same_bytes_and_they_load(base):
    data = train(CORPUS, "tbl", scheme=load_scheme("ace2003")).to_bytes()
    assert data == base.to_bytes() == Model.from_bytes(data).to_bytes()
    layer = train([], "tbl", base=base).to_bytes(with_base=False)
    assert Model.from_bytes(layer, base).annotate("英国") == base.annotate("英国")
    with pytest.raises(InputError, match="without the base"):
        Model.from_bytes(layer)


def test_any_word_survives_the_rule_file():
    items = [{"word": word} for word in ["no", "1.10", '"\\', "\x00\x7f\x85\u2028\ufeff", "𠮷 #: ", "\t\n"]]
    assert unpack_yaml(pack_lines(items)) == items


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 99}, "newer version"),
        ({"stages": [{"stage": "other"}]}, "lacks"),
        ({"stages": 3}, "damaged"),
    ],
)
def test_an_unusable_model_is_explained(base, change, message):
    archive = zipfile.ZipFile(io.BytesIO(base.to_bytes()))
    files = {name: archive.read(name) for name in archive.namelist()}
    files["model.json"] = json.dumps(json.loads(files["model.json"]) | change).encode()
    with pytest.raises(InputError, match=message):
        Model.from_bytes(pack_zip(files, compress=False))


def test_a_cut_off_or_foreign_file_is_explained(base, tmp_path):
    for data, message in [(base.to_bytes()[:500], "damaged"), (b"hello", "not a model")]:
        (tmp_path / "m").write_bytes(data)
        with pytest.raises(InputError, match=message):
            load_model(tmp_path / "m")


def test_evaluation_refuses_text_that_was_trained_on(base):
    with pytest.raises(EdtError, match="was trained on"):
        evaluate(CORPUS, "tbl", base=train([], "tbl", base=base))
    with pytest.raises(EdtError, match="extra training data"):
        evaluate(CORPUS, "tbl", also=CORPUS[:1])


def test_a_recipe_file_brings_its_own_templates(tmp_path):
    (tmp_path / "mine.yaml").write_text("AFTER: [word-1]", encoding="utf-8")
    (tmp_path / "r.yaml").write_text(
        "stages: [{stage: mention-rules, templates: mine.yaml}]", encoding="utf-8"
    )
    assert found(train(CORPUS, tmp_path / "r.yaml").annotate("回到学校"))[-1] == ("学校", "GPE")


@pytest.mark.parametrize(
    ("stages", "message"),
    [
        ("[magic]", "no stage"),
        ("[{stage: memory, size: 3}]", "no option"),
        ("[{stage: memory, agreement: x}]", "number"),
    ],
)
def test_a_faulty_recipe_is_explained(tmp_path, stages, message):
    (tmp_path / "r.yaml").write_text(f"stages: {stages}", encoding="utf-8")
    with pytest.raises(InputError, match=message):
        train(CORPUS, tmp_path / "r.yaml")


def test_word_adaptation_helps_on_real_text(data):
    from edt_engine import read

    documents = read(data / "corpora" / "zh-edt.jsonl")
    tag, segtag = (evaluate(documents, recipe).mentions.f for recipe in ("tbl-tag", "tbl-segtag"))
    assert segtag >= 51 > tag
