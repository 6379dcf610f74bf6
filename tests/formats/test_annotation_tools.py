"""doccano and Label Studio."""

import json
from xml.etree import ElementTree

import pytest

from edt_engine.document import Document, Mention
from edt_engine.errors import InputError
from edt_engine.formats import NoteKind, read, write

TEXT = "Ana left. She ran."
LINKED = Document(
    "a", "😀𠮷田说她来", mentions=[Mention(1, 3, "PER", "NAM", "e"), Mention(4, 5, "PER", "PRO", "e")]
)


def region(id, start, end, **value):
    value = {"start": start, "end": end, "labels": ["PER"], **value}
    return {"id": id, "type": "labels", "from_name": "label", "to_name": "text", "value": value}


def test_doccano_relations_make_chains(save, chains, report):
    spans = [(7, 0, 3), (8, 10, 13), (9, 14, 17), (10, 14, 99)]
    record = {
        "text": TEXT,
        "entities": [{"id": id, "start_offset": s, "end_offset": e, "label": "X"} for id, s, e in spans],
        "relations": [
            {"from_id": 8, "to_id": 7, "type": "Coref"},
            {"from_id": 9, "to_id": 8, "type": "agent"},
        ],
        "Comments": [],
    }
    assert chains(read(save("a.jsonl", json.dumps(record)), report=report)[0]) == [["Ana", "She"], ["ran"]]
    assert [note.kind for note in report.notes] == [NoteKind.SKIPPED, NoteKind.NOT_KEPT]


def test_classes_of_a_whole_text_are_no_spans(save):
    (document,) = read(save("a.jsonl", json.dumps({"text": TEXT, "label": ["positive"]})))
    assert (document.mentions, document.extra) == (None, {"label": ["positive"]})


@pytest.mark.parametrize("span", [[4, 6], [6, 8]])
def test_doccano_offsets_after_an_emoji_are_read_either_way_with_a_warning(span, save, report):
    record = {"text": "😀😀他在北京的一所大学", "label": [[*span, "GPE"]]}
    assert read(save("a.jsonl", json.dumps(record)), report=report)[0].mentions[0].span == (4, 6)
    assert '"offsets"' in report.warnings()[0]


def test_doccano_is_written_with_relations_and_in_utf16_units(tmp_path):
    write([LINKED], tmp_path / "a.jsonl", "doccano")
    record = json.loads((tmp_path / "a.jsonl").read_bytes())
    assert record["entities"][0] == {"id": 1, "start_offset": 2, "end_offset": 5, "label": "PER.NAM"}
    assert record["relations"] == [{"from_id": 2, "to_id": 1, "type": "coref"}]


@pytest.mark.parametrize("key", ["annotations", "predictions", "completions"])
def test_label_studio_results(key, save, chains):
    link = {"type": "relation", "from_id": "b", "to_id": "a", "direction": "right"}
    results = [
        {"was_cancelled": True, "result": []},
        {"result": [region("a", 0, 3), region("b", 10, 13), link]},
    ]
    (document,) = read(
        save("a.json", json.dumps([{"id": 5, "data": {"body": TEXT}, key: results}], indent=1))
    )
    assert (document.id, chains(document)) == ("5", [["Ana", "She"]])


def test_label_studio_short_export(save, labelled):
    task = {"text": TEXT, "id": 1, "label": [{"start": 0, "end": 3, "text": "Ana", "labels": ["PER"]}]}
    assert labelled(read(save("a.json", json.dumps([task])))[0]) == [("Ana", "PER", None)]


@pytest.mark.parametrize(
    ("text", "start", "span"), [("😀𠮷田在北京", 6, (4, 6)), ("甲\r\n乙\r\n北京", 4, (6, 8))]
)
def test_label_studio_offsets_are_checked_against_the_quote(text, start, span, save):
    task = {"data": {"text": text}, "annotations": [{"result": [region("a", start, start + 2, text="北京")]}]}
    assert read(save("a.json", json.dumps([task])))[0].mentions[0].span == span


@pytest.mark.parametrize(
    ("task", "message"),
    [
        ({"data": {"text": "/data/upload/1/a.txt"}}, "only its address"),
        (
            {"data": {"html": "<p>a</p>"}, "annotations": [{"result": [{"type": "hypertextlabels"}]}]},
            "HyperText",
        ),
    ],
)
def test_label_studio_tasks_without_character_offsets_are_refused(task, message, save):
    with pytest.raises(InputError, match=message):
        read(save("a.json", json.dumps([task])))


def test_the_label_studio_interface_names_every_tag_that_the_export_uses(tmp_path):
    losses = write([LINKED], tmp_path / "a.json", "labelstudio")
    interface = ElementTree.fromstring(losses.notes[0].partition(": ")[2])
    (task,) = json.loads((tmp_path / "a.json").read_bytes())
    for result in task["annotations"][0]["result"][:-1]:
        control = interface.find(f"*[@name='{result['from_name']}']")
        assert control.tag.lower() == result["type"]
        assert set(result["value"][result["type"]]) <= {choice.get("value") for choice in control}


@pytest.mark.parametrize("span", [(0.0, 3.0), ("0", "3")])
def test_offsets_as_scripts_write_them(span, save):
    task = {"data": {"text": TEXT}, "annotations": [{"result": [region("a", *span)]}]}
    for record in (task, {"text": TEXT, "label": [[*span, "PER"]]}):
        assert read(save("a.json", json.dumps(record)))[0].mentions == (Mention(0, 3, "PER"),)
