"""What a base model found or nearly found, as the first guess of a span model on top of it."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress

import numpy as np

from edt_engine.document import Mention, Scheme, Span
from edt_engine.stages.draft import NEAR_MISSES, Draft
from edt_engine.stages.mentions.span_model import Hints, MentionLabel, Spans
from edt_engine.stages.mentions.units import Units
from edt_engine.statistical.keys import Floats, keys_of

_UNSTATED = 0.8  # the trust in a base model's mention that has no confidence


def may_be(label: MentionLabel, other: MentionLabel) -> bool:
    return all(part in (None, theirs) for part, theirs in zip(label, other, strict=True))


def base_hints(
    units: Units, drafts: Sequence[Draft], labels: Sequence[MentionLabel], scheme: Scheme
) -> Hints:
    @cache
    def shares(label: MentionLabel) -> Floats:
        """How one of the base's labels is spread over ours."""
        own = scheme.fit(Mention(0, 0, *label))
        fits = np.array([own is not None and may_be((own.type, own.level), other) for other in labels], float)
        spread: Floats = fits / max(fits.sum(), 1)
        return spread

    places, rows, names = [], [], []
    for number, draft in enumerate(drafts):
        theirs = {m.span: m for name in (NEAR_MISSES, "base") for m in draft.streams.get(name, ())}
        # An earlier stage of this model may have added some.
        ours = {mention.span: mention for mention in draft.mentions}
        spans = sorted(theirs.keys() | ours.keys())
        starts, ends, exact = units.locate(number, spans)
        places.append(np.stack([starts, ends])[:, exact])
        weighed = _weighed(draft, shares)
        for span in compress(spans, exact):
            mention = theirs.get(span) or ours[span]
            label = mention.type, mention.level
            row = weighed.get((span, label))
            if row is None:
                row = shares(label) * (_UNSTATED if mention.confidence is None else mention.confidence)
            rows.append(row)
            names.append(f"{mention.type} {mention.level}")
    return Hints(Spans(*np.hstack(places)), np.array(rows).reshape(-1, len(labels)), keys_of(names))


def _weighed(
    draft: Draft, shares: Callable[[MentionLabel], Floats]
) -> dict[tuple[Span, MentionLabel], Floats]:
    """The chances of our labels, by span and the base's best label, which its rules may have overruled since.

    From the best label alone, a correction of the type would look like a mention that the base had missed.
    """
    base = draft.label_chances
    if base is None:
        return {}
    chances = base.chances.astype(float)
    rows = chances @ np.array([shares(label) for label in base.labels])
    found = zip(base.spans.tolist(), chances.argmax(axis=1).tolist(), rows, strict=True)
    return {((start, end), base.labels[best]): row for (start, end), best, row in found}
