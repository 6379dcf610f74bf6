"""Writes a project and models of the newest format to tests/release, with what they show today.

    python scripts/keep_format.py

Run it once for each new format. It never replaces the files of a format that is there.
"""

import json
import re
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import edt_engine as edt
from edt_engine.document.records import to_record
from edt_engine.pipeline import recipe_names
from edt_engine.project import GOLD, edits
from edt_engine.project.rule_list import list_rules
from edt_engine.project.team import AssignDocuments
from edt_engine.store.upgrade import NEWEST_FORMAT

HARBOUR = "挪威总裁英格丽周二在青岛宣布了，蓝湾一号将停靠该市的港口。她说😀，副市长林远洲也会来。"
UNSEEN = "市长沈之白昨天在南京会见了周岚。他说，新的工厂将建在南京。"
# Words part at spaces. A mention has its type, level and entity after it.
REPORT = (
    "市长/PER/NOM/a {0}/PER/NAM/a 昨天 在 {2}/GPE/NAM/c 会见 了 {1}/PER/NAM/b 。 他/PER/PRO/a 说 ， "
    "第 {3} 家 工厂/FAC/NOM/d 将 建 在 {2}/GPE/NAM/c 。 {1}/PER/NAM/b 表示 欢迎 。"
)
PEOPLE = ("林远舟", "英格丽", "周岚", "韩映秋", "陆文柏", "许知远")
PLACES = ("青岛", "杭州", "韩国", "宁波")


def report(number: int) -> edt.Document:
    names = PEOPLE[number % 6], PEOPLE[(number + 2) % 6], PLACES[number % 4], number + 1
    text, tokens, mentions = "", [], []
    for word, *labels in (piece.split("/") for piece in REPORT.format(*names).split()):
        start, text = len(text), text + word
        tokens.append(edt.Token(start, len(text), "N" if labels else "X"))
        if labels:
            type, level, entity = labels
            mentions.append(edt.Mention(start, len(text), type, level, entity))
    return edt.Document(f"例{number}", text, "zh", tokens, mentions)


def work_on(project: edt.Project) -> None:
    """Leaves rows in every table."""
    name = "港口"

    def mark(string: str, type: str, level: str) -> edt.Mention:
        found = re.search(string, HARBOUR)
        assert found
        project.apply(edits.AddMention(name, *found.span(), type, level))
        mention = project.sheet(name).mention_on(*found.span())
        assert mention
        return mention

    texts = [
        edt.Document(name, HARBOUR, extra={"source": "fictional"}),
        edt.Document("空白", "蓝湾一号离开了。"),
    ]
    project.import_documents(texts)
    project.import_documents([report(0), report(1)], gold=True)
    project.import_documents([replace(report(2), tokens=None)])
    project.annotate()
    title, boss = mark("总裁", "PER", "NOM"), mark("英格丽", "PER", "NAM")
    she, other = mark("她", "PER", "PRO"), mark("林远洲", "PER", "NAM")
    mark("蓝湾一号", "ORG", "NAM")
    project.apply(edits.DescribeMention(name, title.key, (0, 4), (), True, "<b>注</b>", {"role": "x"}))
    project.apply(edits.SplitEntity(name, [title.key, boss.key, she.key]))
    entity = project.sheet(name).mention_on(*boss.span).entity  # type: ignore[union-attr]
    assert entity
    project.apply(edits.RefuseLink(name, other.key, entity))
    project.apply(edits.DescribeEntity(name, entity, "英格丽"))
    project.apply(edits.DeleteMentions(name, [mark("港口", "FAC", "NOM").key]))
    project.apply(edits.JoinWords(name, 14))
    project.apply(edits.TagWord(name, 12, 15, "v"))
    project.apply(edits.CutSentence(name, 33))
    project.apply(edits.MendText(name, 38, 39, "舟"))
    project.apply(edits.AcceptSentence(name, 0))
    project.retrain()
    project.apply(edits.SwitchOffRule(next(row.line for row in list_rules(project) if row.line)))
    project.apply(AssignDocuments(["空白"], ["周"]))
    with project.reopen("周") as colleague:
        colleague.apply(edits.AddMention("空白", 0, 4, "FAC", "NAM"))
        colleague.apply(edits.FinishDocument("空白"))
    with project.reopen(GOLD) as adjudicator:
        adjudicator.apply(edits.AddMention("空白", 0, 4, "ORG", "NAM"))


def what_it_shows(path: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch, edt.Project.open(shutil.copy(path, scratch)) as project:
        shown = {owner: list(map(to_record, project.documents(owner))) for owner in project.owners()}
        rules = [rule.text for rule in project.rules() if not rule.inherited]
        with project.reopen("周") as colleague:
            colleague.undo()
        undone = []
        while (entry := project.next_undo()) and entry.title != "Import":
            undone.append(entry.title)
            project.undo()
    return {"shown": shown, "rules": rules, "undone": undone}


def annotations(document: edt.Document) -> list[Any]:
    chains = [[[m.start, m.end, m.type, m.level] for m in entity.mentions] for entity in document.entities]
    return [document.tokens, chains]


def write_files(folder: Path) -> None:
    with edt.Project.create(folder / "project.edt") as project:
        work_on(project)
    models = {}
    for recipe in sorted(set(recipe_names()) - {"encoder"}):
        model = edt.train([report(number) for number in range(12)], recipe)
        model.save(folder / f"{recipe}.edtm")
        models[recipe] = annotations(model.annotate(UNSEEN))
    expected = {**what_it_shows(folder / "project.edt"), "text": UNSEEN, "models": models}
    (folder / "expected.json").write_text(json.dumps(expected, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    kept = Path(__file__).parents[1] / "tests" / "release" / f"format-{NEWEST_FORMAT}"
    if kept.exists():
        sys.exit(f"{kept} exists. The files of a released format are never made anew.")
    with tempfile.TemporaryDirectory() as fresh:
        write_files(Path(fresh))
        ignored = shutil.ignore_patterns("*backups*")
        print(shutil.copytree(fresh, kept, ignore=ignored))
