"""Edits of the project's grammar and glossary."""

from dataclasses import dataclass

from edt_engine.grammar import parse_grammar
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.settings import AS_STAGE, AS_STREAM, UNUSED


@dataclass(frozen=True)
class SetGrammar(Edit):
    """As a stage, it adds its labels to the scheme. One that is not used may have faults."""

    title = "Change grammar"
    text: str
    use: str = AS_STAGE

    def plan(self, draft: Draft) -> None:
        if self.use not in (UNUSED, AS_STAGE, AS_STREAM):
            raise EditError("A grammar is used as a stage or as a stream, not as “{use}”.", use=self.use)
        grammar = parse_grammar(self.text) if self.use != UNUSED else None
        if grammar and grammar.faults:
            raise EditError("Mend line {line} of the grammar first.", line=grammar.faults[0].line)
        if grammar and self.use == AS_STAGE:
            scheme = draft.settings.scheme.making_room(
                (rule.type for rule in grammar.rules), (rule.level for rule in grammar.rules if rule.level)
            )
            if scheme != draft.settings.scheme:
                draft.put_setting("scheme_yaml", scheme.to_yaml())
        draft.put_setting("grammar", self.text)
        draft.put_setting("grammar_use", self.use)


@dataclass(frozen=True)
class SetGlossary(Edit):
    title = "Change glossary"
    text: str

    def plan(self, draft: Draft) -> None:
        draft.put_setting("glossary", self.text)
