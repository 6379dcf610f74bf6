"""Error repair for POS tags (CHINERS, section 2)."""

from collections.abc import Sequence

from edt_engine.document import Layer, SpanSet, Token
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Gold
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.stage import Phase
from edt_engine.stages.words.repair import Repair, repair_options
from edt_engine.tbl import Column, Rule, Table, Truth

POS = "pos"
_UNTAGGED = "_"
_NO_NAME = "n"  # for a word that bears a name's tag outside any mention


class PosRepair(Repair):
    """It runs among the mention stages, so that a base model still reads the tags that it was trained on."""

    phase = Phase.MENTIONS
    kind = "pos"
    columns = ("word", "any", "length", "first_character", "last_character")
    naming = ("word",)
    sides = ("tag-1", "tag+1")
    defaults = repair_options("pos-repair")

    def kind_of(self, rule: Rule) -> str:
        return POS

    def is_everyday(self, word: str) -> bool:
        return len(word) <= 1 or self.setting.language.is_common_word(word)

    def learns_from(self, gold: Gold) -> bool:
        return bool(gold.review.pos or gold.reviewed(Layer.POS) or (self.options["names"] and gold.mentions))

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        review, names = gold.review, self.name_tags()
        of_names = {tag for tags in names.values() for tag in tags}
        in_mention = SpanSet(gold.by_span).overlaps
        tagged = {w[:2]: w.pos for w in gold.document.tokens or () if review.covers(Layer.POS, *w[:2])}
        tags = _tags(draft.tokens)
        right: list[frozenset[str] | None] = []
        lone = []
        for position, ((start, end, _), tag) in enumerate(zip(draft.tokens, tags, strict=True)):
            layer, answer = Layer.MENTIONS, None
            if decided := review.pos.get((start, end)) or tagged.get((start, end)):
                layer, answer = Layer.POS, [decided]
            elif mention := gold.by_span.get((start, end)):
                answer = names.get(mention.type or "")
            elif names and review.covers(layer, start, end) and not in_mention(start, end):
                answer = [_NO_NAME if tag in of_names else tag]
            right.append(frozenset(answer) if answer else None)
            if answer and not review.covers(layer, start, end):
                lone.append(position)
        return Lesson(_table(draft), tags, Truth(right, lone))

    def apply(self, draft: Draft) -> None:
        if not self.applier.rules:
            return
        tokens, tags, steps = list(draft.tokens), _tags(draft.tokens), dict(draft.word_steps)
        for position, numbers in self.applier.apply(_table(draft), tags).items():
            start, end, _ = tokens[position]
            tokens[position] = Token(start, end, None if tags[position] == _UNTAGGED else tags[position])
            steps[start, end] = (*steps.get((start, end), ()), *map(self.step, numbers))
        if draft.words is draft.tokens:
            draft.words = tokens
        draft.tokens, draft.word_steps = tokens, steps


def _tags(tokens: Sequence[Token]) -> list[str]:
    return [token.pos or _UNTAGGED for token in tokens]


def _table(draft: Draft) -> Table:
    strings = [draft.string(token) for token in draft.tokens]

    def column(name: str) -> Column:
        match name:
            case "any":
                return ["word"] * len(strings)
            case "length":
                return [str(len(string)) for string in strings]
            case "first_character":
                return [string[:1] for string in strings]
            case "last_character":
                return [string[-1:] for string in strings]
        return strings

    return Table([len(words) for words in draft.by_sentence(draft.tokens)], column)
