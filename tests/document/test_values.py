import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.document import Document, Mention, Scheme, SpanSet, load_scheme, scheme_names
from edt_engine.document.records import from_record, to_record
from edt_engine.errors import InputError

spans = st.lists(st.tuples(st.integers(0, 30), st.integers(0, 6)).map(lambda pair: (pair[0], sum(pair))))


def points(spans):
    return {point for start, end in spans for point in range(start, end)}


@given(spans, spans, st.integers(0, 35), st.integers(1, 5))
def test_a_span_set_agrees_with_a_set_of_points(one, other, start, length):
    probe = points([(start, start + length)])
    assert points(SpanSet(one).difference(SpanSet(other))) == points(one) - points(other)
    assert SpanSet(one).covers(start, start + length) == (probe <= points(one))
    assert SpanSet(one).overlaps(start, start + length) == bool(probe & points(one))


def test_mentions_have_one_order_and_twins_get_their_own_keys():
    document = Document("d", "北京大学", mentions=[Mention(0, 2, "A"), Mention(0, 4), Mention(0, 2, "B")])
    assert [mention.key for mention in document.mentions] == [(0, 4, 0), (0, 2, 0), (0, 2, 1)]
    assert len(document.entities) == 3


def test_unknown_keys_are_kept():
    record = {"id": "d", "text": "她", "mentions": [{"start": 0, "end": 1, "x": 1}], "source": {"year": 2001}}
    assert to_record(from_record(record)) == record


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"mentions": [{"start": 0, "end": 9}]}, "outside the text, which has 2 characters"),
        ({"mentions": [{"start": 2, "end": 1}]}, "ends before it starts"),
        ({"mentions": [{"start": True, "end": 1}]}, "whole numbers"),
        ({"mentions": [{"end": 1}]}, "needs both"),
        ({"mentions": {}}, "must be a list"),
        ({"tokens": [[0, 2], [1, 2]]}, "overlap"),
        ({"review": {"reviewed": {"syntax": []}}}, "syntax"),
    ],
)
def test_a_faulty_record_names_its_fault(fields, cause):
    with pytest.raises(InputError, match=cause):
        from_record({"text": "北京", **fields})


@pytest.mark.parametrize("name", scheme_names())
def test_every_ready_scheme_survives_yaml(name):
    assert Scheme.from_yaml(load_scheme(name).to_yaml()) == load_scheme(name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
def test_labels_stay_words_however_the_scheme_was_saved(tmp_path, encoding):
    path = tmp_path / "scheme.yaml"
    path.write_bytes("types: [on, no, 1.10, null, 人物]\r\n".encode(encoding))
    scheme = load_scheme(path)
    assert scheme.type_names == ("on", "no", "1.10", "null", "人物")
    assert Scheme.from_yaml(scheme.to_yaml()) == scheme


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("types: [A, A]", "twice"),
        ("types: [{name: A, key: x}, {name: B, key: X}]", "both have the key X"),
        ("types: [A]\ntype_map: {B: C}", "does not have"),
        ("types: [A\n", "line 2"),
        ("tipes: []", "only these keys"),
    ],
)
def test_a_faulty_scheme_names_its_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        Scheme.from_yaml(text)


def test_a_scheme_of_names_maps_and_drops_a_models_labels():
    names = load_scheme("names")
    assert names.fit(Mention(0, 1, "GPE", "NAM")) == Mention(0, 1, "LOC", "NAM")
    assert names.fit(Mention(0, 1, "PER", "PRO")) is None
    assert load_scheme("coreference").fit(Mention(0, 1, "PER", "PRO")) == Mention(0, 1)


@pytest.mark.parametrize("stack", [-1, 2**63, True])
def test_a_stack_number_that_no_project_could_store_is_refused(stack):
    with pytest.raises(InputError, match="stack number must be"):
        from_record({"text": "北京", "mentions": [{"start": 0, "end": 2, "stack": stack}]})
