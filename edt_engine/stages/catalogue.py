"""The stages that a recipe or a model file can name. Nothing outside this table is ever imported."""

from importlib import import_module

from edt_engine.stages.stage import Stage

STAGES = {
    "word-rules": "words.adaptation:WordRules",
    "mention-rules": "mentions.rules:MentionRules",
    "memory": "mentions.memory:Memory",
    "link-rules": "chains.rules:LinkRules",
    "feedback-rules": "feedback.rules:FeedbackRules",
}


def stage_class(name: str) -> type[Stage]:
    module, attribute = STAGES[name].split(":")
    found: type[Stage] = getattr(import_module(f"edt_engine.stages.{module}"), attribute)
    return found
