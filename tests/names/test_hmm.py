import itertools
from collections import Counter

import numpy as np
import pytest

import edt_engine as edt
from edt_engine.stages.mentions.hmm_names import States
from edt_engine.statistical.hmm import Hmm, Word, best_path, events_of, margin
from edt_engine.statistical.svm import train_svm
from edt_engine.statistical.topics import LARGEST, cluster


@pytest.mark.parametrize("seed", range(15))
def test_the_best_path_and_its_margins_agree_with_brute_force(seed):
    rng = np.random.default_rng(seed)
    length, type_of = rng.integers(1, 5), np.array([-1, 0, 0, 1])
    scores = rng.normal(size=(length + 1, 4, 4))
    scores[:, 2, 3] = -np.inf
    totals = {
        path: sum(scores[place, a, b] for place, (a, b) in enumerate(itertools.pairwise((0, *path, 0))))
        for path in itertools.product(range(4), repeat=length)
    }
    path, through = best_path(scores)
    assert tuple(path) == max(totals, key=totals.get)
    for first, last in itertools.combinations_with_replacement(range(length), 2):
        type = type_of[path[first]]
        otherwise = max(
            total for p, total in totals.items() if any(type_of[s] != type for s in p[first : last + 1])
        )
        assert margin(through, first, last, type_of != type) == pytest.approx(
            max(totals.values()) - otherwise
        )


def test_an_unseen_word_is_tagged_by_its_traits_and_its_neighbours():
    states = States(["PER"])
    title, says = Word("市长", ("n",)), Word("说", ("v",))
    events = Counter()
    for name in ("王明", "李华", "张伟"):
        events.update(events_of([title, Word(name, ("nr",)), says], [0, *states.of_name("PER", False, 1), 0]))
    path, _ = best_path(Hmm(events, states.allowed).scores([title, Word("周岚", ("nr",)), says]))
    assert states.type_of[path].tolist() == [-1, 0, -1]


def test_the_stored_svm_decides_as_scikit_learn_does():
    from sklearn.svm import SVC

    rows = np.random.default_rng(0).normal(size=(80, 3))
    truths = rows[:, 0] * rows[:, 1] > 0
    theirs = SVC(kernel="poly", degree=3, gamma=0.5, coef0=1, C=0.3).fit(rows, truths)
    assert train_svm(rows, truths).decide(rows) == pytest.approx(theirs.decision_function(rows))


def test_documents_are_grouped_by_topic_and_no_group_grows_without_bound():
    texts = ["渡轮 码头 电池 试航", "候鸟 湿地 越冬 观察", "渡轮 电池 起航 码头", "湿地 候鸟 白鹭", ""]
    assert cluster([text.split() for text in texts]) == [[0, 2], [1, 3], [4]]
    chained = cluster([[f"w{n}", f"w{n + 1}"] for n in range(100)])
    assert max(map(len, chained)) <= LARGEST


def report(name, place):
    text = f"市长{name}昨天访问{place}。他说{place}很美。"
    found = [("市长", "PER", "NOM"), (name, "PER", "NAM"), (place, "GPE", "NAM"), ("他", "PER", "PRO")]
    mentions = [
        edt.Mention(text.index(w), text.index(w) + len(w), type, level, type) for w, type, level in found
    ]
    return edt.Document(
        name,
        text,
        "zh",
        mentions=[
            *mentions,
            edt.Mention(text.rindex(place), text.rindex(place) + len(place), "GPE", "NAM", "GPE"),
        ],
    )


@pytest.mark.parametrize("recipe", ["hmm", "hmm-coref"])
def test_the_recipes_find_new_names_and_survive_saving(recipe, tmp_path):
    corpus = [
        report(*pair)
        for pair in zip(["王明", "李华", "张伟", "刘洋"], ["青岛", "杭州", "挪威", "成都"], strict=True)
    ]
    model = edt.train(corpus, recipe)
    model.save(tmp_path / "m.edtm")
    new = report("陈建国", "南京")
    found = model.annotate(new.text)
    assert [[found.text_of(m) for m in entity.mentions] for entity in found.entities] == [
        ["市长", "陈建国", "他"],
        ["南京", "南京"],
    ]
    assert edt.load_model(tmp_path / "m.edtm").annotate(new.text) == found
    assert not edt.train([], recipe).annotate(new.text).mentions
