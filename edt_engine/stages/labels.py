"""A mention's type and level as one tag, such as `PER/NAM`, for rules to read and write."""

from functools import cache

from edt_engine.stages.stage import Wording

NO_MENTION = "none"


@cache
def tag_of(type: str | None, level: str | None) -> str:
    return "/".join((label or "").replace("%", "%25").replace("/", "%2F") for label in (type, level))


@cache
def labels_of(tag: str) -> tuple[str | None, str | None]:
    type, level = (part.replace("%2F", "/").replace("%25", "%") or None for part in tag.partition("/")[::2])
    return type, level


def show_tag(tag: str, wording: Wording, unlabelled: str) -> str:
    type, level = labels_of(tag)
    return " ".join(filter(None, (type and wording.type(type), level and wording.level(level)))) or unlabelled
