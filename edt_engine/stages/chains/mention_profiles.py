"""What the linker knows of each mention: its words, its gender and number, and who is speaking."""

import numpy as np

from edt_engine.document import Scheme
from edt_engine.stages.draft import Draft
from edt_engine.stages.mentions.evidence import Column, among
from edt_engine.stages.mentions.span_features import evidence_in
from edt_engine.stages.mentions.units import Units, class_lookup
from edt_engine.statistical.feature_table import Codes, code_matrix
from edt_engine.statistical.keys import Integers, Keys, joined, key_of, keys_of, ranges

NAME, NOMINAL, PRONOUN = range(3)

_STEPS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 24, 50, 120])
_PLURAL = keys_of(["speakers", "thirds", "people"])


def rough(values: Integers) -> Integers:
    """Counts and distances in bands that widen as they grow."""
    return np.searchsorted(_STEPS, values, "right")


class Profiles:
    """A column for each thing that is known of a draft's mentions. The draft must have units and mentions."""

    def __init__(self, draft: Draft, scheme: Scheme) -> None:
        self.evidence = evidence = evidence_in(draft)
        units, mentions = evidence.units, draft.mentions
        self.count = len(mentions)
        starts, ends, _ = units.locate(0, (mention.span for mention in mentions))
        # A dropped pronoun has no units, and borrows the next one for its context.
        self.empty = starts >= ends
        self.starts = starts = np.minimum(starts, units.count - 1)
        self.ends = ends = np.maximum(ends, starts + 1)
        self.type = keys_of(mention.type or "" for mention in mentions)
        self.string = units.strings(starts, ends) * ~self.empty
        strings = [draft.string(mention) for mention in mentions]
        pronouns = set(filter(draft.language.is_pronoun, set(strings))) | {""}
        names = (None, *scheme.level_names[:1])
        last = scheme.level_names[2:][-1:]
        self.kind = np.array(
            [
                PRONOUN if string in pronouns or m.level in last else NAME if m.level in names else NOMINAL
                for m, string in zip(mentions, strings, strict=True)
            ]
        )
        groups = [draft.language.alias_groups(string) or (-1,) for string in strings]
        self.alias, self.other_alias = np.array([(group[0], group[-1]) for group in groups]).T + 1
        self.sentence = units.sentence[starts]
        self._read_words(units)
        self._read_context(units)

    def _read_words(self, units: Units) -> None:
        evidence, starts, ends, code = self.evidence, self.starts, self.ends, units.language.code
        self.head_at = head = evidence.heads(starts, ends)
        self.first, self.last = units.form["key"][starts], units.form["key"][head]
        tail = units.strings(np.maximum(head - 1, starts), head + 1)
        self.head = self.last if units.language.spaced else tail
        self.word_class = _either(evidence.classes(self.string), evidence.class_to[head])
        alone = units.strings(head, head + 1)
        topics, genders = class_lookup(code, "topic"), class_lookup(code, "gender")
        self.topic = _either(topics(self.string), topics(tail), topics(alone))
        if units.language.spaced:
            opening = genders(units.strings(starts, starts + 1)) * (self.kind != NOMINAL)
            self.gender = _either(genders(alone), opening, units.form["name_class"][starts])
            plural = units.form["stem"][head] != self.last
        else:
            given = units.form["sound"][head] * (self.kind == NAME)
            self.gender = _either(genders(self.string), genders(tail), given)
            plural = self.last == key_of("们")
        self.plural = (plural & (self.kind != NAME)) | np.isin(self.word_class, _PLURAL)
        self.role = np.where(self.kind == PRONOUN, self.string, self.kind.astype(np.uint64))
        # Two small Bloom filters of each mention's units tell cheaply whether one's are among another's.
        sizes = ends - starts
        keys = units.form["key"][ranges(starts, sizes)]
        self.letters = [
            np.bitwise_or.reduceat(
                np.uint64(1) << (keys >> np.uint64(shift)) % np.uint64(64), np.cumsum(sizes) - sizes
            )
            for shift in (0, 8)
        ]
        self.variety = np.maximum(*(np.bitwise_count(letters) for letters in self.letters))
        self.nth, self.total = _occurrences(joined(self.string, self.type))
        self.nth_of_type, _ = _occurrences(self.type)

    def _read_context(self, units: Units) -> None:
        evidence, starts, ends = self.evidence, self.starts, self.ends
        self.left, self.right = evidence.tag_left[starts], evidence.tag_right[ends - 1]
        self.word_left = units.near(evidence.word_key, -1)[starts]
        self.word_right = units.near(evidence.word_key, 1)[ends - 1]
        marks = np.cumsum(_quote_changes(units))
        self.quote = marks[starts]  # odd inside a quotation
        self.quoted = self.quote % 2
        breaks = among(units.form["key"], *"，,；;：:") | (np.diff(units.sentence, prepend=-1) != 0)
        self.clause = np.cumsum(breaks)[starts]
        says = np.append(np.flatnonzero(evidence.tag == key_of("say")), units.count + 99)
        saying = says[np.searchsorted(says, ends)]
        following = np.append(starts, units.count + 99)[np.searchsorted(starts, ends)]
        close = (saying - ends < 8) & (units.sentence[np.minimum(saying, units.count - 1)] == self.sentence)
        self.speaks = close * (1 + (saying < following)) + 3 * (self.left == key_of("say"))
        self.speakers = np.cumsum((self.speaks > 1) & (self.quoted == 0))
        self.opens = (np.diff(self.sentence, prepend=-1) != 0) * 1 + (np.diff(self.clause, prepend=-1) != 0)
        gap = starts - np.append(-99, ends[:-1])
        self.inside = np.append(0, np.maximum.accumulate(ends)[:-1]) > starts
        attached = (gap >= 0) & (gap <= 1) & (self.opens == 0)
        # The mention just before, as 法国 before 总统, and the one just after, as the name after a title.
        self.modifier = np.roll(self.string, 1) * attached
        self.before = np.roll(joined(self.type, self.kind), 1) * attached
        self.next = np.roll(self.string * attached, -1)
        self.after = np.roll(joined(self.type, self.kind) * attached, -1)
        pointers = np.append(0, np.cumsum(among(evidence.tag, "pointer")))
        counters = np.append(0, np.cumsum(among(evidence.tag, "quantity", "counter", "m", "q")))
        since = np.maximum(starts - 6, np.flatnonzero(breaks)[self.clause - 1])
        self.determiner = (pointers[starts] > pointers[since]) + 2 * (counters[starts] > counters[since])
        if units.language.spaced:
            self.determiner = np.where(self.kind == NOMINAL, evidence.tag[starts], np.uint64(0))

    def codes(self) -> Codes:
        kind, evidence = self.kind, self.evidence
        return code_matrix(
            [
                (kind, self.type),
                (self.role,),
                (self.string,),
                (self.head,),
                (self.word_class, kind),
                (self.gender,),
                (self.plural, kind),
                (self.determiner, kind),
                (np.minimum(self.ends - self.starts, 6), kind),
                (self.left, kind),
                (self.right, kind),
                (self.word_left,),
                (self.word_right,),
                (self.before, kind),
                (self.after, kind),
                (self.quoted, self.role),
                (self.speaks,),
                (self.opens, self.inside),
                (rough(self.nth), kind),
                (rough(self.total), kind),
                (rough(self.nth_of_type),),
                (evidence.units.pos[self.head_at], kind),
            ]
        )


def _occurrences(keys: Column) -> tuple[Integers, Integers]:
    """For each item, how many equal ones come before it, and how many there are in all."""
    order = np.argsort(keys, kind="stable")
    first, after = (np.searchsorted(keys[order], keys, side) for side in ("left", "right"))
    places = np.empty(len(keys), np.intp)
    places[order] = np.arange(len(keys))
    return places - first, after - first


def _either(*columns: Keys) -> Keys:
    """The first of the columns that has a value."""
    return np.select([column != 0 for column in columns], columns, np.uint64(0))


def _quote_changes(units: Units) -> Integers:
    """1 at each mark that opens or closes a quotation."""
    keys = units.form["key"]
    opening, closing = among(keys, *"“「«"), among(keys, *"”」»")
    straight = keys == key_of('"')
    opening |= straight & (units.near(keys, -1) == 1)
    closing |= straight & (units.near(keys, 1) == 1)
    changes, inside = np.zeros(units.count, np.intp), False
    for place in np.flatnonzero(opening | closing | straight).tolist():
        if not (opening[place] if inside else closing[place]):
            changes[place], inside = 1, not inside
    return changes
