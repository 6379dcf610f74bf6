"""The earlier mentions that each mention may refer to, and the evidence for each pair."""

import numpy as np

from edt_engine.stages.chains.mention_profiles import NAME, PRONOUN, Profiles, rough
from edt_engine.stages.mentions.evidence import Column, Template
from edt_engine.statistical.feature_table import Codes, code_matrix
from edt_engine.statistical.keys import Floats, Integers, joined, keys_of, ranges

# How the strings of a pair are related, from the closest down.
SAME, ALIAS, SHORTER, LONGER, SAME_HEAD, SHARED, UNRELATED = range(7)
_REASONS = (
    *("the same words", "another name for it", "a longer form of it", "a shorter form of it"),
    *("a mention with the same head", "the likeliest antecedent", "the likeliest antecedent"),
    "the mention beside it",
)

# How many mentions of the same type are always candidates: for a name, a nominal and a pronoun.
_RECENT = np.array([6, 16, 20])
_GENDERS = keys_of(["male", "female"])
_PERSONS = keys_of(["speaker", "speakers", "hearer"])


class Pairs:
    """`later` mentions in order, each with its `earlier` candidates. Their number grows linearly."""

    def __init__(self, profiles: Profiles, extra: tuple[Integers, Integers] | None = None) -> None:
        self.profiles = p = profiles
        everyone, named = np.arange(p.count), np.flatnonzero(p.kind == NAME)
        worded = np.flatnonzero(p.kind != PRONOUN)
        # The latest use of each name so far stands for its earlier ones.
        fresh = named[p.nth[named] == 0]
        found = [
            _previous(everyone, everyone, p.type, p.type, _RECENT[p.kind]),
            _previous(everyone, everyone, p.string, p.string, 3),
            _previous(everyone, named, p.type, p.type, 4),
            _previous(everyone, everyone[p.nth_of_type < 2], p.type, p.type, 2),
            _previous(worded, worded, p.head, p.head, 3),
            *(
                _previous(fresh, fresh, joined(one, p.type), joined(other, p.type), 4)
                for one, other in ((p.first, p.first), (p.last, p.last), (p.first, p.last), (p.last, p.first))
            ),
            *(_previous(worded[k[worded] != 0], named, k, k, 2) for k in (p.alias, p.other_alias, p.topic)),
            _previous(everyone[p.next != 0], named, p.next, p.string, 1),
            *([extra] if extra else []),
        ]
        ids = np.sort(np.concatenate([later * p.count + earlier for earlier, later in found]))
        self.later, self.earlier = np.divmod(ids[np.diff(ids, prepend=-1) != 0], p.count)
        self.relation = self._relations(self.earlier, self.later)

    def _relations(self, i: Integers, j: Integers) -> Integers:
        p = self.profiles
        shared = [letters[i] & letters[j] for letters in p.letters]
        within = [(shared[0] == p.letters[0][k]) & (shared[1] == p.letters[1][k]) for k in (j, i)]
        aliases = [
            (a[i] == b[j]) & (a[i] != 0) for a in (p.alias, p.other_alias) for b in (p.alias, p.other_alias)
        ]
        tests = [
            p.string[i] == p.string[j],
            np.any(aliases, axis=0),
            *within,
            p.head[i] == p.head[j],
            (shared[0] != 0) & (shared[1] != 0),
        ]
        return np.select(tests, range(UNRELATED), UNRELATED)

    def rule_scores(self) -> Floats:
        """Log-odds against a new entity, by hand: the chains of a model that has learned nothing."""
        p, i, j, relation = self.profiles, self.earlier, self.later, self.relation
        names = (p.kind[i] == NAME) & (p.kind[j] == NAME)
        pronoun, near = p.kind[j] == PRONOUN, p.sentence[j] - p.sentence[i] <= 3
        at_edge = (p.first[i] == p.first[j]) | (p.last[i] == p.last[j])
        third = ~np.isin(p.word_class[j], _PERSONS) & (p.plural[i] == p.plural[j]) & (p.kind[i] != PRONOUN)
        return np.select(
            [
                p.type[i] != p.type[j],
                names & (relation <= ALIAS),
                names & (relation == SHORTER) & at_edge,
                (relation == SAME) & (near | ~pronoun),
                pronoun & near & third & (p.ends[i] <= p.starts[j]),
            ],
            [-6.0, 3.0, 0.5, 0.5, 1.5 - np.minimum(p.nth_of_type[j] - p.nth_of_type[i], 6)],
            -5.0,
        )

    def reasons(self, chosen: Integers) -> list[str]:
        """What the earlier mention of some pairs is to the later one, in words."""
        gap = self.profiles.starts[self.later[chosen]] - self.profiles.ends[self.earlier[chosen]]
        beside = (self.relation[chosen] >= SHARED) & (gap >= 0) & (gap <= 1)
        return [_REASONS[reason] for reason in np.where(beside, -1, self.relation[chosen]).tolist()]

    def codes(self, guess: Integers) -> Codes:
        """`guess` has the first mention of each mention's entity, as far as the prior tells."""
        return code_matrix([*self._templates(), *self._entity_templates(guess)])

    def _templates(self) -> list[Template]:
        p, i, j, relation = self.profiles, self.earlier, self.later, self.relation
        units = p.evidence.units

        def agree(column: Column) -> Column:
            one, other = column[i], column[j]
            return np.asarray((one != 0) + 2 * (other != 0) + 4 * (one == other))

        kinds, role, type = p.kind[i] * 3 + p.kind[j], p.role[j], p.type[j]
        same_type = p.type[i] == type
        sentences = rough(p.sentence[j] - p.sentence[i])
        rank = rough(np.abs(p.nth_of_type[j] - p.nth_of_type[i])) * same_type
        gap = p.starts[j] - p.ends[i]
        close = (gap >= 0) & (gap <= 3)
        between = units.strings(np.where(close, p.ends[i], 0), np.where(close, p.starts[j], 0)) + close
        edges = (p.first[i] == p.first[j]) + 2 * (p.last[i] == p.last[j])
        quotes = np.minimum(p.quote[j] - p.quote[i], 6) * 2 + p.quoted[j]
        sizes = np.minimum(p.ends - p.starts, 4)
        overlap = np.minimum(*(np.bitwise_count(letters[i] & letters[j]) for letters in p.letters))
        return [
            (kinds, same_type, relation),
            (kinds, type, relation, edges),
            (kinds, relation, sizes[i], sizes[j]),
            (kinds, np.minimum(overlap, 4), edges),
            (kinds, *(np.minimum(p.variety[k] - overlap, 3) for k in (i, j)), overlap > 1, edges),
            (kinds, rank),
            (kinds, sentences),
            (kinds, rough(j - i), sentences == 0),
            (kinds, relation == SAME, sentences),
            (kinds, np.minimum(p.clause[j] - p.clause[i], 4), p.opens[i]),
            (kinds, rough(gap) - (gap < 0), type),
            (kinds, between),
            (kinds, p.right[i], p.left[j], rough(gap) * (sentences == 0), rank == 1),
            (kinds, p.right[i] * (sentences == 0), rank == 1, sentences == 0),
            (role, p.role[i]),
            (role, p.role[i], quotes),
            (role, rank),
            (role, p.gender[i]),
            (role, p.speaks[i], quotes),
            (p.role[i], p.speaks[j], quotes),
            (role, np.minimum(p.speakers[j] - p.speakers[i], 3), p.speaks[i] > 1),
            (p.word_class[i], p.word_class[j], kinds),
            (p.word_class[i], p.word_class[j], kinds, gap == 0),
            (p.gender[i], p.gender[j]),
            (p.plural[i], p.plural[j], kinds),
            (kinds, agree(p.topic), type),
            (kinds, agree(p.modifier), relation == SAME),
            (kinds, agree(p.next), relation == SAME),
            (kinds, p.modifier[j] == p.string[i], p.word_class[j]),
            (kinds, p.word_left[i] == p.word_left[j], p.word_right[i] == p.word_right[j], relation == SAME),
            (p.determiner[j], kinds, np.minimum(relation, SHARED)),
            (p.word_class[j], kinds, relation == SAME),
            (p.head[j], p.kind[i], relation == SAME),
            (p.head[j], p.last[i]),
            (kinds, rough(p.total[i]), type),
            (kinds, p.next[j] == p.string[i], p.after[j], p.word_class[j]),
            (kinds, p.next[j] == p.string[i], p.after[j]),
        ]

    def _entity_templates(self, entity: Integers) -> list[Template]:
        """What a first guess at the chains says of each candidate's entity, up to the later mention."""
        p, i, j = self.profiles, self.earlier, self.later
        everyone, chain = np.arange(p.count), entity[i]
        members = np.sort(entity * p.count + everyone)
        after = np.searchsorted(members, chain * p.count + j)
        size = rough(after - np.searchsorted(members, chain * p.count))
        latest = members[after - 1] % p.count

        def first(among: Column) -> Integers:
            firsts = np.full(p.count, p.count)
            np.minimum.at(firsts, entity[among], everyone[among])
            return firsts[chain]

        def known(column: Column, places: Integers) -> Column:
            return np.append(column, np.zeros(1, column.dtype))[np.where(places < j, places, -1)]

        def holds(column: Column, wanted: Column) -> Column:
            keys, firsts = np.unique(joined(entity, column), return_index=True)
            asked = joined(chain, wanted[j])
            places = np.searchsorted(keys, asked).clip(max=len(keys) - 1)
            return np.asarray((keys[places] == asked) & (firsts[places] < j))

        name = first(p.kind == NAME)
        to_name = np.where(name < j, self._relations(np.minimum(name, j), j), -1)
        gender = known(p.gender, first(np.isin(p.gender, _GENDERS)))
        plural = known(p.plural, first(p.plural))
        kinds, kind, role, type = p.kind[i] * 3 + p.kind[j], p.kind[j], p.role[j], p.type[j]
        is_latest, has_string = latest == i, holds(p.string, p.string)
        # How many other entities of the type were mentioned since.
        rank = np.cumsum((is_latest & (p.type[i] == type))[::-1])[::-1]
        rank -= np.append(rank, 0)[np.searchsorted(j, j, "right")]
        return [
            (kind, size, type),
            (role, size),
            (kinds, is_latest, np.minimum(rank, 6)),
            (role, rough(p.sentence[j] - p.sentence[latest]), size > 1),
            (kind, rough(j - latest), size > 2),
            (kinds, to_name, type),
            (role, name < j),
            (p.gender[j], gender, kind),
            (p.plural[j], plural, kind),
            (role, has_string, self.relation == SAME),
            (kind, holds(p.head, p.head), holds(p.topic, p.topic) & (p.topic[j] != 0), name < j),
            (kinds, holds(p.string, p.next), p.after[j]),
            (p.word_class[j], type, p.nth_of_type[chain] == 0, name < j),
            (role, known(p.speaks, first(p.speaks > 1)) > 0, p.quoted[j]),
        ]


def _previous(
    askers: Integers, offered: Integers, wanted: Column, held: Column, most: int | Integers
) -> tuple[Integers, Integers]:
    """For each asker, the latest offered mentions before it that hold the key it wants."""
    places = np.uint64(2**24 - 1)
    shelf = np.sort(held[offered].astype(np.uint64) << np.uint64(24) | offered.astype(np.uint64))
    keys = wanted[askers].astype(np.uint64) << np.uint64(24)
    end = np.searchsorted(shelf, keys | askers.astype(np.uint64))
    counts = np.minimum(end - np.searchsorted(shelf, keys), most)
    return (shelf[ranges(end - counts, counts)] & places).astype(np.intp), np.repeat(askers, counts)
