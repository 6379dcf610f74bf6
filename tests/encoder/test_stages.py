"""The recipe's stages, on a tiny encoder in a local folder."""

import json
import shutil
from dataclasses import replace

import pytest

from edt_engine.document import Document, Layer, Mention, Review, SpanSet, as_gold
from edt_engine.encoder import frozen
from edt_engine.errors import EdtError
from edt_engine.pipeline import Model, train
from tests.encoder.setting import CORPUS, found

SEEN, UNSEEN = CORPUS[:-1], CORPUS[-1]


@pytest.fixture
def recipe(tiny_encoder, tmp_path):
    """Only the head is heard, so that the word features cannot pass a test for it."""
    shutil.copytree(tiny_encoder, tmp_path / "bert")
    path = tmp_path / "mine.yaml"
    path.write_text(
        "stages:\n"
        "  - {stage: encoder-spans, model: bert, head_share: 1,\n"
        "     head_epochs: 20, head_size: 32, head_rate: 0.01, epochs: 1}\n"
        "  - {stage: encoder-antecedents, model: bert, least_links: 5}\n",
        encoding="utf-8",
    )
    return path


def test_the_head_learns_nested_mentions_and_says_so(recipe):
    output = train(SEEN, recipe).annotate(UNSEEN.text)
    assert found(output) == found(UNSEEN)
    assert [len(entity.mentions) for entity in output.entities] == [2, 1, 2]
    assert all(0.5 < mention.confidence <= 1 for mention in output.mentions)
    assert any("the encoder" in mention.trace[0].action for mention in output.mentions)


def test_training_again_needs_only_the_cache_and_gives_the_same_model(recipe, monkeypatch):
    first = train(SEEN, recipe)
    monkeypatch.setattr(frozen, "_network", None)
    assert train(SEEN, recipe).to_bytes() == first.to_bytes()


def test_a_saved_model_gives_the_same_output_even_with_no_cache(recipe, monkeypatch):
    model = train(SEEN, recipe)
    expected = model.annotate(UNSEEN.text)
    monkeypatch.setenv("EDT_CACHE_MB", "0")
    monkeypatch.setenv("EDT_CACHE", str(recipe.parent / "empty"))
    assert Model.from_bytes(model.to_bytes()).annotate(UNSEEN.text) == expected
    assert not (recipe.parent / "empty").exists()


def test_a_corpus_of_names_and_unreviewed_text_deny_nothing(recipe):
    names = as_gold(replace(d, mentions=[m for m in d.mentions if m.level == "NAM"]) for d in SEEN)
    begun = Review(reviewed={Layer.MENTIONS: SpanSet([(0, 2)])})
    unread = [replace(d, mentions=[Mention(0, 2, "PER", "NAM")], review=begun) for d in SEEN[:4]]
    model = train([*as_gold(SEEN[::4]), *names, *unread * 4], recipe)
    assert found(model.annotate(UNSEEN.text)) == found(UNSEEN)


def test_a_head_on_top_of_a_base_learns_another_convention(recipe):
    def relabelled(document):
        return replace(
            document, mentions=[replace(m, type=m.type.replace("ORG", "FAC")) for m in document.mentions]
        )

    model = train(map(relabelled, SEEN), recipe, base=train(SEEN, recipe))
    assert found(model.annotate(UNSEEN.text)) == found(relabelled(UNSEEN))


def test_odd_texts_keep_their_offsets(recipe):
    model = train(SEEN, recipe)
    for text in ("", " \n", "\u200b", "\x00"):
        assert not model.annotate(text).mentions
    # The sentence is longer than the encoder can read at once.
    for before in ("😀𠀀\u200b \ud800。\n", "了" * 300 + "。"):
        assert found(model.annotate(Document("odd", before + UNSEEN.text, "zh")))[-5:] == found(UNSEEN)


def test_other_weights_under_the_same_name_are_refused(recipe):
    model, weights = train(SEEN, recipe), recipe.parent / "bert" / "model.safetensors"
    weights.write_bytes(weights.read_bytes()[:-4] + b"\1\1\1\1")
    with pytest.raises(EdtError, match="not the one that the model was trained with"):
        model.annotate(UNSEEN.text)


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("model.safetensors", None, "no folder with model.safetensors"),
        ("model.safetensors", "cut short", "cannot be used as an encoder"),
        ("vocab.txt", None, "cannot be used as an encoder"),
        ("config.json", "{", "cannot be used as an encoder"),
    ],
)
def test_a_broken_folder_is_explained(recipe, file, content, message):
    path = recipe.parent / "bert" / file
    path.unlink()
    if content:
        path.write_text(content, encoding="utf-8")
    with pytest.raises(EdtError, match=message):
        train(SEEN, recipe)


def test_code_that_comes_with_an_encoder_is_not_run(recipe):
    folder = recipe.parent / "bert"
    config = {"model_type": "own", "auto_map": {"AutoConfig": "own.Config", "AutoModel": "own.Model"}}
    (folder / "config.json").write_text(json.dumps(config), encoding="utf-8")
    (folder / "own.py").write_text(f"open({str(folder / 'ran')!r}, 'w')", encoding="utf-8")
    with pytest.raises(EdtError, match="cannot be used as an encoder"):
        train(SEEN, recipe)
    assert not (folder / "ran").exists()
