"""The features of the span model, for text with spaces and without."""

import numpy as np

from edt_engine.stages.draft import Draft
from edt_engine.stages.mentions.evidence import (
    CONTEXT,
    FORM,
    LISTS,
    WORDING,
    Evidence,
    Template,
    among,
    running,
)
from edt_engine.stages.mentions.units import Units
from edt_engine.statistical.keys import Integers, joined, key_of

# Classes that tell, inside a span, that it has run on past the end of a mention.
_INNER = (
    ("organisation", "organisation-name"),
    ("title", "person"),
    ("country", "city"),
    ("and", "at", "copula"),
)
_PHRASE_BREAKS = ("of", "at", "preposition", "relative", "that", "conjunction", ",", "-", "verb", "ed", "and")


class CharacterEvidence(Evidence):
    """For text without spaces, where the segmenter's words are a hint that may be wrong."""

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        form = units.form
        self.place = units.opens + 2 * units.closes
        self.word_class = self.classes(self.word_key)
        self.tag = np.where(self.word_class != 0, self.word_class, units.pos)
        self.tag = np.where(units.pos == key_of("x"), form["shape"], self.tag)
        self.tag_before = units.at(self.tag, units.word_start - 1)
        self.tag_after = units.at(self.tag, units.word_end)
        self.tag_left, self.tag_right = units.near(self.tag, -1), units.near(self.tag, 1)
        self.class_left, self.class_right = units.near(self.class_to, -1), units.near(self.class_from, 1)
        self.shape_left, self.shape_right = units.near(form["shape"], -1), units.near(form["shape"], 1)
        self.foreign = running((form["sound"] == key_of("foreign")) | (form["key"] == key_of("·")))
        self.given = running((form["sound"] != 0) & (form["sound"] != key_of("foreign")))
        self.odd = running(~among(form["shape"], "letter", "一"))
        self.tag_sums = np.append(np.uint64(0), np.cumsum(self.tag * units.opens))
        ended = np.where(self.size_to > 1, self.class_to, self.word_class * units.closes)
        self.inner = [running(among(ended, *classes)) for classes in _INNER]
        opens, closes = (among(side, *"，。、；,;") | (side == 1) for side in (self.left, self.right))
        self.clause_start = np.maximum.accumulate(self.places * opens)
        self.clause_last = np.minimum.accumulate(np.where(closes, self.places, units.count)[::-1])[::-1]
        self.clause_end = self.class_to[self.clause_last]
        opened, closed = (np.maximum.accumulate(self.places * (form["key"] == key_of(c))) for c in "《》")
        self.in_title = (opened > closed) & (units.sentence[opened] == units.sentence)
        self.in_handle = self._handles()

    def _handles(self) -> Integers:
        """0 outside a user's name such as @小明_88, and within one, which of its ends each unit is at."""
        units = self.units
        latin = among(units.form["shape"], "a", "A.", "Aa", "AA", "0", "0000")
        worded = latin | among(units.form["shape"], "letter", "一", "_", "-")
        begins = ~units.near(worded, -1) | units.after_space | (self.left == 1)
        first = np.maximum.accumulate(self.places * begins)
        address = latin & units.near(latin, -2) & ~units.near(units.after_space, -1)  # li@example.org
        inside = worded & ((self.left == key_of("@")) & ~address & ~units.after_space)[first]
        ends = np.append((begins | ~worded)[1:], True)
        return np.asarray(inside * (1 + begins + 2 * ends))

    def unit_templates(self) -> list[Template]:
        units, place, here = self.units, self.place, self.places
        near, form = units.near, units.form
        key, left, right = form["key"], self.left, self.right
        sound, name, shape = form["sound"], form["name_class"], form["shape"]
        far_left, far_right = near(key, -2), near(key, 2)
        before, after = units.word_start - 1, units.word_end
        return [
            *((column,) for column in (key, left, right, far_left, far_right)),
            *((far_left, left), (left, key), (key, right), (right, far_right)),
            (key, place),
            (self.word_key, place),
            (units.pos, place, np.minimum(units.word_end - units.word_start, 5)),
            (self.word_class, place),
            (units.at(self.word_key, before), place),
            (units.at(self.word_key, after), place),
            (self.tag_before, place),
            (self.tag_after, place),
            (units.at(units.pos, before), units.pos, place),
            (units.pos, units.at(units.pos, after), place),
            (near(place, -1), place, near(place, 1)),
            (near(sound, -1), sound, near(sound, 1)),
            (near(name, -1), name, place),
            (self.shape_left, shape, self.shape_right),
            (units.after_space, near(units.after_space, 1), shape),
            (self.class_from, self.size_from),
            (self.class_to, self.size_to),
            (self.class_left, near(self.size_to, -1) > 1),
            (self.class_right, near(self.size_from, 1) > 1),
            (self.pos_from, self.entry_from),
            (self.pos_to, self.entry_to),
            (near(self.across, -1), self.across, place),
            (self.in_title + 2 * self.in_handle,),
            (form["kind"], place),
            # The rest of the clause, on either side.
            (units.strings(here + 1, np.minimum(self.clause_last + 1, here + 8)),),
            (units.strings(np.maximum(self.clause_start, here - 6), here),),
            *((far_left, left, key), (key, right, far_right)),
            (np.minimum(self.clause_last + 1 - here, 9), self.clause_end),
            (left, right),
        ]

    def span_templates(self, starts: Integers, ends: Integers) -> dict[str, list[Template]]:
        units, last, sizes = self.units, ends - 1, ends - starts
        form = units.form
        size, rough = np.minimum(sizes, 8), np.minimum(sizes, 4)
        string = units.strings(starts, ends)
        listed, entry = self.classes(string), units.dictionary(string)
        words = np.minimum(units.word[last] - units.word[starts], 3)
        fit = units.opens[starts] + 2 * units.closes[last]
        # A listed head, such as 公司, and what stands before it inside the span.
        tail_size = np.where(self.size_to[last] < sizes, self.size_to[last], 1)
        tail = np.where(self.size_to[last] < sizes, self.class_to[last], form["word_class"][last])
        rest = units.strings(starts, ends - tail_size)
        rest_class = self.classes(rest)
        rest_kind = np.where(rest_class != 0, rest_class, units.dictionary(rest))
        rest_size = np.minimum(sizes - tail_size, 5)
        lead = np.where(self.size_from[starts] < sizes, self.class_from[starts], np.uint64(0))
        foreign = (self.foreign[ends] - self.foreign[starts]) * 4 // sizes
        given = np.minimum(self.given[ends] - self.given[starts + 1], 2)
        name, ending = form["name_class"][starts], form["key"][last]
        kind = np.where(
            listed != 0, listed, joined(entry, tail, rough, (name != 0) * (sizes < 4), foreign > 2)
        )
        first_tag, last_tag = self.tag[starts], self.tag[last]
        tags = self.tag_sums[ends] - self.tag_sums[starts]
        left, right = self.left[starts], self.right[last]
        tag_left, tag_right = self.tag_left[starts], self.tag_right[last]
        inner = sum((counts[last] > counts[starts]) << bit for bit, counts in enumerate(self.inner))
        repetition, cues = self.elsewhere(starts, sizes)
        shapes = self.shape_left[starts], form["shape"][starts], form["shape"][last], self.shape_right[last]
        return {
            WORDING: [(string,), *((string, near) for near in (left, right, tag_left, tag_right))],
            LISTS: [
                (listed, fit, rough),
                (entry, fit, rough, listed != 0),
                (tail, rest_size, fit),
                (tail, rest_kind, rest_size > 1),
                (tail, np.asarray(inner), rough),
                (lead, tail, np.minimum(self.size_from[starts], 2), rough),
                (name, given, size, entry != 0, fit),
            ],
            FORM: [
                (size, fit, words),
                (ending, rough),
                (ending, rest_kind),
                (form["key"][starts], rough),
                (self.word_key[last], words, fit),
                (self.word_key[last], first_tag, words > 0),
                (foreign, size, entry != 0, fit == 3),
                (first_tag, last_tag, words, fit),
                (tags, fit),
                (np.minimum(self.odd[ends] - self.odd[starts], 3), size, form["shape"][last]),
            ],
            CONTEXT: [
                *((kind, near) for near in (left, right, tag_left, tag_right)),
                (self.class_left[starts], self.class_right[last], rough),
                (tag_left, tag_right, rough),
                (*shapes, rough),
                (tail, self.clause_end[last], tag_right),
                (repetition, rough, entry != 0, foreign > 2),
                (cues, repetition & 3, sizes > 1, listed != 0),
                (listed, self.referent[starts]),
                (listed, self.topic[starts]),
            ],
        }


class WordEvidence(Evidence):
    """For text with spaces, where a mention may be a whole phrase."""

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        form, near = units.form, units.near
        self.kind = np.where(self.size_to > 1, self.class_to, form["kind"])
        first = near(form["key"], -1) == 1
        capital = among(form["shape"], "Aa", "AA")
        # How the rest of the document spells the word tells a name from the first word of a sentence.
        same = joined(form["key"], units.owner)
        inner = ~first & among(near(form["shape"], -1), "a", ",", "Aa")
        self.case = np.isin(same, same[capital & inner]) + 2 * np.isin(
            same, same[form["shape"] == key_of("a")]
        )
        self.case = self.case * capital + 4 * (capital & ~inner)
        self.tag = np.where(capital & (self.case & 1 == 1), form["shape"], self.kind)
        self.tag_left, self.tag_right = near(self.tag, -1), near(self.tag, 1)
        self.tag_beyond = near(self.tag, 2)
        breaks = among(self.kind, *_PHRASE_BREAKS)
        breaks &= ~among(self.tag_left, "article", "indefinite", "own")
        self.next_break = np.minimum.accumulate(np.where(breaks, self.places, units.count)[::-1])[::-1]
        self.next_break = np.append(self.next_break, units.count)
        self.breaks = running(breaks)
        self.verbs = running(among(self.kind, "copula", "auxiliary", "say", "verb", "ed"))
        self.finite = running(among(self.kind, "copula", "auxiliary", "say"))
        self.clauses = running(among(self.kind, "relative", "that", "conjunction"))
        # Listed words always recur in a long text, so their counts would mislead in a short one.
        self.unlisted = form["word_class"] == 0
        self.commas = running(self.kind == key_of(","))
        self.tag_sums = np.append(np.uint64(0), np.cumsum(self.tag * (self.tag != self.tag_left)))

    def heads(self, starts: Integers, ends: Integers) -> Integers:
        """The head of a phrase is mostly the word before its first preposition, comma or clause."""
        heads: Integers = np.minimum(self.next_break[starts + 1], ends) - 1
        return heads

    def unit_templates(self) -> list[Template]:
        near, form = self.units.near, self.units.form
        key, stem, shape, tag = form["key"], form["stem"], form["shape"], self.tag
        name = form["name_class"]
        return [
            *((column,) for column in (key, stem, self.left, self.right, near(key, -2), near(key, 2))),
            *((form[affix],) for affix in ("prefix", "long_prefix", "last", "suffix", "long_suffix")),
            *((self.left, key), (key, self.right)),
            *((near(stem, -1),), (near(stem, 1),)),
            *((near(form["suffix"], 1), near(form["prefix"], 1)), (near(form["prefix"], -1),)),
            (self.kind, shape),
            (shape, self.case, form["word_class"] != 0),
            (near(shape, -1), shape, near(shape, 1)),
            *((near(self.kind, -1),), (near(self.kind, 1),)),
            *((self.tag_left, tag), (tag, self.tag_right)),
            *((near(tag, -2), self.tag_left), (self.tag_right, self.tag_beyond)),
            *((self.tag_left, key), (key, self.tag_right)),
            (near(name, -1), name),
            (self.class_from, self.size_from),
            (self.units.pos, near(self.units.pos, -1)),
            (np.minimum(self.repeats[1, :-1], 5) * self.unlisted, self.kind),
        ]

    def span_templates(self, starts: Integers, ends: Integers) -> dict[str, list[Template]]:
        units, last, sizes = self.units, ends - 1, ends - starts
        form, tag = units.form, self.tag
        size, rough = np.minimum(sizes, 6) + (sizes > 10), np.minimum(sizes, 3)
        string = units.strings(starts, ends)
        head = self.heads(starts, ends)
        bare = head == last
        link = np.where(bare, np.uint64(0), self.right[head])
        head_word, head_kind = form["stem"][head], self.kind[head]
        first, first_tag, last_tag = form["key"][starts], tag[starts], tag[last]
        left, right = self.tag_left[starts], self.tag_right[last]
        breaks = np.minimum(self.breaks[ends] - self.breaks[starts], 3)
        verbs = np.minimum(self.verbs[ends] - self.verbs[starts], 2)
        commas = np.minimum(self.commas[ends] - self.commas[starts], 2)
        repetition, cues = self.elsewhere(starts, sizes)
        listed = self.classes(string)
        link_tag, beyond = self.tag_right[head] * ~bare, self.tag_beyond[head] * ~bare
        # A finite verb belongs in a mention only within a clause of its own.
        finite = (self.finite[ends] > self.finite[starts]) + 2 * (self.clauses[ends] > self.clauses[starts])
        return {
            WORDING: [
                (string,),
                *((string, near) for near in (self.left[starts], self.right[last], right)),
                (form["stem"][starts], form["stem"][last], rough),
                (head_word,),
                (head_word, first_tag),
                (head_word, link),
            ],
            LISTS: [
                (listed, rough),
                (head_kind, form["shape"][head], first_tag),
                (head_kind, link),
                (form["name_class"][starts], size, form["name_class"][last]),
            ],
            FORM: [
                (size, breaks),
                (form["suffix"][head], form["shape"][head]),
                (first, rough),
                (first_tag, size),
                (first_tag, last_tag, rough),
                (self.tag_sums[ends] - self.tag_sums[starts + 1], first_tag),
                (link, commas, verbs, breaks),
                (link_tag, beyond),
                (link_tag, beyond, form["shape"][head]),
                (finite, link_tag),
                (finite,),
            ],
            CONTEXT: [
                (head_kind, bare, self.right[last]),
                (head_kind, bare, left),
                (left, first_tag, np.minimum(head - starts, 3)),
                (last_tag, right, bare),
                (right, self.tag_beyond[last], bare),
                (left, right, bare),
                (link, verbs, right),
                (repetition * self.unlisted[head], rough, first_tag),
                (cues * self.unlisted[last], last_tag),
                (listed, self.referent[starts]),
            ],
        }


def evidence_of(units: Units) -> Evidence:
    return WordEvidence(units) if units.language.spaced else CharacterEvidence(units)


def evidence_in(draft: Draft, *, whole_words: bool = False) -> Evidence:
    """Worked out once for a draft, and shared by the base model and the layers on top."""
    return draft.kept(
        f"evidence, whole words: {whole_words}",
        draft.tokens,
        lambda: evidence_of(Units([draft], draft.language, whole_words=whole_words)),
    )
