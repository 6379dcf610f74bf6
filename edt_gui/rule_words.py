"""How tags, kinds of rules and what a rule changed are put into words."""

from edt_engine.document import Mention, Scheme
from edt_engine.pipeline.rulebook import STRING_RULES
from edt_engine.project.rule_list import RuleRow
from edt_engine.stages.labels import NO_MENTION, labels_of
from edt_gui import plain
from edt_gui.textview.labels import described
from edt_gui.translation import later, tr

_STAGES = {
    STRING_RULES: later("Strings"),
    "mention-rules": later("Mentions"),
    "link-rules": later("Links"),
    "word-rules": later("Edges of mentions"),
    "feedback-rules": later("Mentions, by the whole document"),
    "boundary-rules": later("Words, by characters"),
    "word-repair": later("Words"),
    "pos-repair": later("POS tags"),
    "match-rules": later("Matches of the grammar"),
}


def stage_title(stage: str) -> str:
    return tr(_STAGES.get(stage, stage))


def quoted(words: str) -> str:
    return plain.isolated(plain.one_line(words, 40)) or "∅"


def tag_in_full(scheme: Scheme, tag: str) -> str:
    """Such as "person, pronoun"."""
    if tag == NO_MENTION:
        return tr("no mention")
    return described(scheme, Mention(0, 0, *labels_of(tag))) or tr("a mention")


def short_tag(tag: str) -> str:
    """Such as "PER PRO"."""
    return (
        tr("no mention") if tag == NO_MENTION else " ".join(filter(None, labels_of(tag))) or tr("a mention")
    )


def record(row: RuleRow) -> str:
    """How a learned rule did in training."""
    rule = row.line.rule
    if rule.is_written:
        return ""
    if row.line.stage == STRING_RULES:
        return tr("{fixed} for, {broke} against", fixed=rule.fixed, broke=rule.broke)
    return tr("fixed {fixed}, broke {broke}", fixed=rule.fixed, broke=rule.broke)
