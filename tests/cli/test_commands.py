import json
import os
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

import edt_engine
from edt_engine import cli


def record(id, text, *mentions):
    found = [
        {
            "start": text.index(words),
            "end": text.index(words) + len(words),
            "type": type,
            "level": "NAM",
            "entity": words,
        }
        for words, type in mentions
    ]
    return {"id": id, "text": text, "mentions": found}


def save(name, *records):
    Path(name).write_text("".join(json.dumps(item) + "\n" for item in records), encoding="utf-8")


def labels(line):
    document = json.loads(line)
    return {document["text"][m["start"] : m["end"]]: m.get("type") for m in document["mentions"]}


@pytest.fixture
def gold(edt):
    verbs = ["访问", "离开", "回到", "喜欢", "经过", "想念"]
    save(
        "gold.jsonl",
        *(record(verb, f"蓝湾一号{verb}青岛。", ("蓝湾一号", "SHIP"), ("青岛", "PORT")) for verb in verbs),
    )
    Path("新闻.txt").write_text("昨天蓝湾一号到达青岛。", encoding="gb18030")


def test_the_whole_loop(edt, gold):
    edt("new", "p.edt")
    assert "SHIP, PORT" in edt("import", "p.edt", "gold.jsonl", "--gold").err
    edt("import", "p.edt", "新闻.txt")
    edt("annotate", "p.edt")
    before = edt("export", "p.edt").out.splitlines()
    assert labels(before[-1])["青岛"] == "GPE"
    assert "Learned from 6 documents" in edt("retrain", "p.edt").err
    after = edt("export", "p.edt", "--to", "jsonl").out.splitlines()
    assert labels(after[-1]) == {"蓝湾一号": "SHIP", "青岛": "PORT"}
    assert after[:6] == before[:6] == edt("export", "p.edt", "--reviewed").out.splitlines()
    assert "蓝湾一号" in edt("rules", "p.edt").out


def test_train_tag_and_score(edt, gold):
    edt("train", "gold.jsonl", "-o", "ships.edtm", "--recipe", "tbl-segtag")
    assert labels(edt("tag", "新闻.txt", "--model", "ships.edtm").out) == {"蓝湾一号": "SHIP", "青岛": "PORT"}
    save("key.jsonl", record("新闻", "昨天蓝湾一号到达青岛。", ("蓝湾一号", "SHIP"), ("青岛", "SHIP")))
    edt("tag", "新闻.txt", "--model", "ships.edtm", "-o", "out.jsonl")
    scores = json.loads(edt("score", "key.jsonl", "out.jsonl", "--json").out)
    assert (scores["mentions"]["f"], scores["work_left"], scores["tokens"]) == (50, 50, None)
    assert "Work left" in edt("score", "key.jsonl", "out.jsonl").out


def test_kept_mentions_get_new_chains(edt):
    save(
        "a.jsonl",
        {
            "text": "青岛和青岛",
            "mentions": [
                {"start": n, "end": n + 2, "type": "GPE", "level": "NAM", "entity": n} for n in (0, 3)
            ],
        },
    )
    mentions = json.loads(edt("tag", "a.jsonl", "--keep", "mentions").out)["mentions"]
    assert [m["start"] for m in mentions] == [0, 3]
    assert mentions[0]["entity"] == mentions[1]["entity"]


def test_evaluate_refuses_a_base_that_has_seen_the_text(edt, gold):
    assert json.loads(edt("evaluate", "gold.jsonl", "--recipe", "tbl", "--json").out)["documents"] == 6
    edt("train", "gold.jsonl", "-o", "m.edtm", "--recipe", "tbl")
    assert "was trained on" in edt("evaluate", "gold.jsonl", "--base", "m.edtm", expect=1).err


def test_a_project_is_an_input_like_any_other(edt, gold):
    edt("new", "p.edt")
    edt("import", "p.edt", "gold.jsonl", "--annotator", "bert")
    assert "not suggestions" in edt("train", "p.edt", "-o", "m.edtm", expect=1).err
    edt("convert", "p.edt", "-o", "out.conllu", "--annotator", "bert")
    assert json.loads(edt("score", "gold.jsonl", "out.conllu", "--json").out)["bcub"]["f"] == 100
    assert len(edt_engine.read("p.edt")) == 6


def test_a_systems_output_can_be_scored_after_it_was_corrected(edt, gold):
    edt("new", "p.edt")
    edt("import", "p.edt", "gold.jsonl", "--annotator", "bert")
    with edt_engine.Project.open("p.edt") as project:
        from edt_engine.project import edits

        project.apply(edits.RetypeMentions("访问", [(0, 4, 0)], "PORT"))
    scores = json.loads(edt("score", "p.edt", "p.edt", "--system-annotator", "bert", "--json").out)
    assert scores["mentions"]["f"] == pytest.approx(100 * 11 / 12)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)) * 4, "bad.jsonl"),
        (b'{"text": "a"}\n{"text": ', "line 2"),
        (b'{"text": "a", "mentions": [{"start": 0, "end": 5}]}', "outside the text"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing_behind(edt, content, cause):
    Path("bad.jsonl").write_bytes(content)
    edt("new", "p.edt")
    assert cause in edt("import", "p.edt", "bad.jsonl", expect=1).err
    assert cause in edt("convert", "bad.jsonl", "-o", "out.jsonl", expect=1).err
    assert edt("export", "p.edt").out == ""
    assert not Path("out.jsonl").exists()
    assert not list(Path().glob("*.part"))


def test_a_file_that_is_no_project_is_left_alone(edt):
    Path("notes.edt").write_text("my notes")
    other = sqlite3.connect("other.edt")
    other.execute("CREATE TABLE theirs (x)")
    other.close()
    for name in ("notes.edt", "other.edt"):
        before = Path(name).read_bytes()
        assert "not an EDT Workbench project" in edt("annotate", name, expect=1).err
        assert "already a file" in edt("new", name, expect=1).err
        assert Path(name).read_bytes() == before
    assert "no such project" in edt("annotate", "missing.edt", expect=1).err


def test_no_output_replaces_a_project(edt, gold):
    edt("new", "p.edt")
    for command in (["export", "p.edt"], ["train", "gold.jsonl", "--recipe", "tbl-tag"]):
        assert "would be lost" in edt(*command, "-o", "p.edt", expect=1).err
    edt("annotate", "p.edt")


def test_a_place_that_cannot_be_written_is_named(edt, gold):
    assert "cannot be written" in edt("new", "gold.jsonl/p.edt", expect=1).err
    assert "cannot be written" in edt("convert", "gold.jsonl", "-o", "gold.jsonl/x.jsonl", expect=1).err


def test_without_a_command_the_window_opens(edt, windows):
    edt()
    edt("news.edt", "--annotator", "周")
    edt("--sample")
    assert [(project, options["sample"]) for project, options in windows] == [
        (None, False),
        ("news.edt", False),
        (None, True),
    ]
    assert "No such command" in edt("retrian", expect=2).err


def test_standard_streams_are_utf8_in_any_locale():
    done = subprocess.run(
        [sys.executable, "-m", "edt_gui", "tag", "-"],
        input="挪威总裁说她来".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "gbk", "LC_ALL": "C"},
        check=True,
    )
    assert labels(done.stdout.decode("utf-8"))["挪威"] == "GPE"


def test_tagging_loads_neither_qt_nor_the_database_layer(tmp_path):
    (tmp_path / "a.txt").write_text("她来了。", encoding="utf-8")
    script = (
        "import sys; from edt_gui.launcher import main; assert main() == 0;"
        "sys.exit(', '.join({'PySide6', 'sqlalchemy', 'sklearn', 'torch'} & sys.modules.keys()) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script, "tag", tmp_path / "a.txt"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("name", cli.COMMANDS)
def test_every_command_and_flag_is_in_the_manual(edt, name):
    manual = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
    flags = {word.strip(",") for word in edt(name, "--help").out.split() if word.startswith("--")} - {
        "--help"
    }
    assert f"edt {name}" in manual
    assert [flag for flag in flags if flag.rstrip(",.;:") not in manual] == []


@pytest.mark.parametrize("command", ["tag", "convert", "train", "evaluate", "simulate", "score gold.jsonl"])
def test_no_output_replaces_its_input(edt, gold, command):
    before = Path("gold.jsonl").read_bytes()
    assert "also an input" in edt(*command.split(), "gold.jsonl", "-o", "./gold.jsonl", expect=1).err
    assert Path("gold.jsonl").read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        (["convert", "corpus"], "corpus/deep/a.txt"),
        (["tag", "."], "corpus/deep/../deep/a.ann"),
        (["convert", "corpus/deep/a.ann", "--to", "jsonl"], "corpus/deep/a.txt"),
        (["convert", "corpus/deep/a.txt", "--to", "jsonl"], "corpus/deep/a.ann"),
        (["score", "corpus", "corpus"], "corpus/deep/a.ann"),
        (["tag", "corpus", "--stream", "theirs=gold.jsonl"], "gold.jsonl"),
    ],
)
def test_no_output_replaces_a_file_that_is_read_without_being_named(edt, gold, arguments, output):
    Path("corpus/deep").mkdir(parents=True)
    Path("corpus/deep/a.txt").write_text("张三来了。", encoding="utf-8")
    Path("corpus/deep/a.ann").write_text("T1\tPER 0 2\t张三\n", encoding="utf-8")
    before = Path(output).read_bytes()
    assert "would be lost" in edt(*arguments, "-o", output, expect=1).err
    assert Path(output).read_bytes() == before
    edt("convert", "corpus", "-o", "corpus/new.jsonl")


def test_no_output_replaces_the_log_of_a_project(edt, gold):
    edt("new", "news.edt")
    assert "would be lost" in edt("convert", "gold.jsonl", "-o", "news.edt-wal", expect=1).err


def test_a_project_in_a_language_that_is_not_detected_learns_from_its_documents(edt):
    save("fr.jsonl", record("a", "Macron est ici.", ("Macron", "PER")))
    save("more.jsonl", {"id": "b", "text": "Voici Macron."}, {"id": "c", "text": "Hi.", "language": "en"})
    edt("new", "p.edt", "--language", "fr")
    edt("import", "p.edt", "fr.jsonl", "more.jsonl", "--gold")
    assert "Learned from 1 document" in edt("retrain", "p.edt").err
    lines = edt("export", "p.edt").out.splitlines()
    assert [json.loads(line)["language"] for line in lines] == ["fr", "fr", "en"]
    assert labels(lines[1])["Macron"] == "PER"


def test_an_empty_project_is_no_cause_for_a_traceback(edt):
    edt("new", "p.edt")
    assert "no documents" in edt("simulate", "p.edt", "--base", "starter", expect=1).err
    assert "none to write" in edt("export", "p.edt").err
    assert "needs a language" in edt("new", "q.edt", "--language", "", expect=1).err


def test_wildcards_are_expanded_as_windows_needs(edt):
    for name in ("[1]甲.txt", "[1]乙.txt", "1丙.txt"):
        Path(name).touch()
    assert cli.expand_wildcards(["tag", "[1]*.txt", "*.ann"]) == ["tag", "[1]乙.txt", "[1]甲.txt", "*.ann"]


def test_an_export_says_when_nothing_has_been_suggested_yet(edt):
    Path("a.txt").write_text("挪威总裁说她来。", encoding="utf-8")
    edt("new", "news.edt")
    edt("import", "news.edt", "a.txt")
    assert "1 document had no annotations yet" in edt("export", "news.edt").err
    edt("annotate", "news.edt")
    assert edt("export", "news.edt").err == ""
    edt("assign", "news.edt", "--annotator", "周", "--annotator", "王")
    assert edt("agreement", "news.edt").out == ""


def test_no_line_in_the_list_of_commands_is_cut_short(edt):
    assert [line for line in edt("--help").out.split("Commands:")[1].splitlines() if "..." in line] == []
