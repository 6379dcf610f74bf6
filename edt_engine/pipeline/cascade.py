"""A model's stages on top of its base, and the order in which they run.

    base words, own words; base mentions, own mentions; base links, own links

So the base tags the corrected words, and links the corrected mentions.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from edt_engine.document import Label, Mention, Scheme
from edt_engine.pipeline.drafting import in_order
from edt_engine.pipeline.recipe import StageLine
from edt_engine.pipeline.seen import Seen
from edt_engine.stages import Draft, Phase, RuleEntry, Setting, Stage, Wording
from edt_engine.stages.chains.builder import build_chains


class Part(NamedTuple):
    line: StageLine
    stage: Stage


@dataclass(frozen=True)
class Cascade:
    recipe: str
    setting: Setting
    parts: tuple[Part, ...] = ()
    base: "Cascade | None" = None
    streams: Mapping[str, "Cascade"] = field(default_factory=dict)
    seen: Seen = field(default_factory=Seen)
    # Labels renamed since training. The stages keep the old names, and their output is mapped.
    types: Mapping[str, str | None] = field(default_factory=dict)
    levels: Mapping[str, str | None] = field(default_factory=dict)

    def has_seen(self, text: str) -> bool:
        below = [*self.streams.values(), *([self.base] if self.base else [])]
        return text in self.seen or any(cascade.has_seen(text) for cascade in below)

    def cut(self, draft: Draft) -> None:
        if self.base:
            self.base.cut(draft)
        for part in self._parts(Phase.WORDS):
            self.run(part, draft)

    def detect(self, draft: Draft) -> None:
        self.detect_below(draft)
        for part in self._parts(Phase.MENTIONS, Phase.FEEDBACK):
            self.run(part, draft)
        if self.types or self.levels:
            draft.mentions = [kept for mention in draft.mentions if (kept := self._renamed(mention))]

    def detect_below(self, draft: Draft) -> None:
        """Fill the streams, and start from the base's mentions under this model's labels."""
        streams = dict(draft.streams)
        for name, cascade in self.streams.items():
            theirs = draft.copy()
            cascade.detect(theirs)
            streams[name] = theirs.mentions
        if self.base:
            self.base.detect(draft)
            streams = {**draft.streams, **streams, "base": draft.mentions}
            draft.mentions = fitted(draft.mentions, self.setting.scheme)
        draft.streams = streams

    def link(self, draft: Draft) -> None:
        own = self._with_labels(draft, self._named_back) if self.types or self.levels else draft
        self.link_own(own)
        draft.links = own.links

    def link_own(self, draft: Draft) -> None:
        """Link mentions that bear the labels which the stages were trained on."""
        draft.links = ()
        if self.base:
            theirs = self._with_labels(draft, self._for_base(self.base, draft))
            self.base.link(theirs)
            draft.links = theirs.links
        for part in self._parts(Phase.CHAINS):
            part.stage.apply(draft)

    def run(self, part: Part, draft: Draft) -> None:
        """Apply a stage that cuts words or finds mentions."""
        line, stage = part
        if stage.phase is Phase.FEEDBACK:
            self.chain(draft)
        target = replace(draft, mentions=()) if line.stream else draft
        stage.apply(target)
        if stage.phase is Phase.WORDS:
            draft.words = draft.tokens
        elif line.stream:
            draft.streams = {**draft.streams, line.stream: in_order(target.mentions)}
        else:
            draft.mentions = in_order(draft.mentions)

    def chain(self, draft: Draft) -> None:
        """Give the mentions entities, for a feedback stage to read."""
        self.link_own(draft)
        draft.mentions = build_chains(draft.mentions, (link._replace(step=None) for link in draft.links))

    def rules(self, phases: tuple[Phase, ...], wording: Wording) -> Iterator[RuleEntry]:
        scheme = self.setting.scheme
        own = Wording(
            wording.locale,
            lambda name: wording.type(self.types.get(name) or name),
            lambda name: wording.level(self.levels.get(name) or name),
        )
        if self.base:
            mapped = Wording(
                own.locale,
                lambda name: own.type(_target(name, scheme.type_names, scheme.type_map)),
                lambda name: own.level(_target(name, scheme.level_names, scheme.level_map)),
            )
            yield from (rule._replace(inherited=True) for rule in self.base.rules(phases, mapped))
        for part in self._parts(*phases):
            yield from part.stage.rules(own)

    def _parts(self, *phases: Phase) -> list[Part]:
        return [part for part in self.parts if part.stage.phase in phases]

    @staticmethod
    def _with_labels(draft: Draft, relabel: Callable[[Mention], Mention]) -> Draft:
        return replace(draft, mentions=[relabel(mention) for mention in draft.mentions])

    def _renamed(self, mention: Mention) -> Mention | None:
        type = self.types.get(mention.type or "", mention.type)
        level = self.levels.get(mention.level or "", mention.level)
        if (mention.type and not type) or (mention.level and not level):
            return None
        return replace(mention, type=type, level=level)

    def _named_back(self, mention: Mention) -> Mention:
        scheme = self.setting.scheme
        return replace(
            mention,
            type=_source(mention.type, scheme.type_names, self.types),
            level=_source(mention.level, scheme.level_names, self.levels),
        )

    def _for_base(self, base: "Cascade", draft: Draft) -> Callable[[Mention], Mention]:
        """The base links best under its own labels, which the scheme may have mapped or dropped."""
        scheme, theirs = self.setting.scheme, base.scheme
        found = {mention.span: mention for mention in draft.streams.get("base", ())}

        def relabel(mention: Mention) -> Mention:
            type = _source(mention.type, theirs.type_names, scheme.type_map)
            level = _source(mention.level, theirs.level_names, scheme.level_map)
            if original := found.get(mention.span):
                type, level = type or original.type, level or original.level
            if (type, level) == (mention.type, mention.level):
                return mention
            return replace(mention, type=type, level=level)

        return relabel

    @property
    def scheme(self) -> Scheme:
        """The labels of the output."""
        scheme = self.setting.scheme
        if not self.types and not self.levels:
            return scheme
        return replace(
            scheme,
            types=_renamed_labels(scheme.types, self.types),
            levels=_renamed_labels(scheme.levels, self.levels),
            type_map=composed(scheme.type_map, self.types),
            level_map=composed(scheme.level_map, self.levels),
        )


def fitted(mentions: Sequence[Mention], scheme: Scheme) -> list[Mention]:
    return [kept for mention in mentions if (kept := scheme.fit(mention))]


def composed(first: Mapping[str, str | None], then: Mapping[str, str | None]) -> dict[str, str | None]:
    return {**then, **{old: new and then.get(new, new) for old, new in first.items()}}


def _renamed_labels(labels: Sequence[Label], names: Mapping[str, str | None]) -> tuple[Label, ...]:
    unchanged = {label.name: label for label in labels if label.name not in names}
    renamed: dict[str, Label] = {}
    for label in labels:
        if name := names.get(label.name, label.name):
            renamed.setdefault(name, unchanged.get(name) or replace(label, name=name))
    return tuple(renamed.values())


def _source(label: str | None, own: Sequence[str], mapping: Mapping[str, str | None]) -> str | None:
    """One of the `own` labels that becomes `label`."""
    if label is None or (label in own and mapping.get(label, label) == label):
        return label
    return next((name for name in own if mapping.get(name) == label), label)


def _target(label: str, own: Sequence[str], mapping: Mapping[str, str | None]) -> str:
    return label if label in own else mapping.get(label) or label
