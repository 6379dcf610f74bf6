"""Working words: the units that mention rules tag."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from edt_engine.document import Mention, Token, trim
from edt_engine.stages.draft import Draft

# The POS of a word that the engine made by joining or cutting.
NEW = "new"

T = TypeVar("T")


def shared(view: Callable[[Draft], T], draft: Draft) -> T:
    """`view(draft)`, worked out once for copies with the same words and mentions, as the folds have."""
    words, mentions, made = draft.cache.get(view.__qualname__, (None, None, None))
    if words is not draft.words or mentions is not draft.mentions:
        made = view(draft)
        draft.cache[view.__qualname__] = draft.words, draft.mentions, made
    return cast(T, made)


def taggable(mentions: Sequence[Mention]) -> list[Mention]:
    """The innermost mentions, which can each be one word. Rules leave the others alone."""
    chosen: list[Mention] = []
    for mention in mentions:
        if mention.start < mention.end and not mention.fragments:
            if not chosen or chosen[-1].end <= mention.start:
                chosen.append(mention)
            elif chosen[-1].end >= mention.end and chosen[-1].span != mention.span:
                chosen[-1] = mention
    return chosen


def words_around(draft: Draft, mentions: Sequence[Mention]) -> Sequence[Token]:
    """The working words, recut so that each of these mentions, which do not overlap, is one of them."""
    words = draft.words
    if not mentions:
        return words
    starts, ends = [word.start for word in words], [word.end for word in words]
    recut: list[Token] = []
    done = 0  # the offset up to which words are made

    def copy_until(offset: int) -> None:
        first, last = bisect_right(ends, done), bisect_left(starts, offset)
        if done >= offset or first >= last:
            return
        if starts[first] >= done and ends[last - 1] <= offset:
            recut.extend(words[first:last])
            return
        for start, end, pos in words[first:last]:
            piece = trim(draft.text, max(start, done), min(end, offset))
            if piece[0] < piece[1]:
                recut.append(Token(*piece, pos if end <= offset else NEW))

    for mention in mentions:
        copy_until(mention.start)
        last = bisect_left(ends, mention.end)
        keeps_pos = last < len(words) and ends[last] == mention.end and starts[last] <= mention.start
        recut.append(Token(mention.start, mention.end, words[last].pos if keeps_pos else NEW))
        done = mention.end
    copy_until(len(draft.text))
    return recut
