"""The labels that a project uses, and how other people's labels map onto them."""

import re
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from edt_engine.document.annotations import Mention
from edt_engine.document.document import Document
from edt_engine.document.review import Coverage
from edt_engine.errors import InputError
from edt_engine.plain_yaml import dump_yaml, parse_yaml, read_yaml
from edt_engine.shipped import resource
from edt_engine.wording import Message

# Okabe and Ito's hues first: they stay apart under the common kinds of colour blindness.
PALETTE = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"),
    *("#882255", "#999933", "#6B5BD2", "#777777"),
)
# Letters that the default keymap gives to other actions.
RESERVED_KEYS = frozenset("UV")
_UNNAMED = Message("the scheme")


@dataclass(frozen=True)
class Label:
    """A type or a level. Only types have a key, a colour and subtypes."""

    name: str
    title: str = ""
    key: str = ""
    colour: str = ""
    note: str = ""
    subtypes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scheme:
    """A foreign label that maps to None is dropped, with its mentions. Levels go from names to pronouns."""

    name: str
    types: tuple[Label, ...] = ()
    levels: tuple[Label, ...] = ()
    nested: bool = False  # whether a suggestion may lie inside or around another mention
    type_map: Mapping[str, str | None] = field(default_factory=dict)
    level_map: Mapping[str, str | None] = field(default_factory=dict)

    @property
    def type_names(self) -> tuple[str, ...]:
        return tuple(label.name for label in self.types)

    @property
    def level_names(self) -> tuple[str, ...]:
        return tuple(label.name for label in self.levels)

    def map_mention(self, mention: Mention) -> Mention | None:
        """The mention under this scheme's labels, or None if the scheme drops it.

        A label that the scheme neither has nor maps is left as it is.
        """
        type = _mapped(mention.type, self.type_names, self.type_map)
        level = _mapped(mention.level, self.level_names, self.level_map)
        if (mention.type and type is None) or (mention.level and level is None):
            return None
        if (type, level) == (mention.type, mention.level):
            return mention
        return replace(mention, type=type, level=level)

    def map_document(self, document: Document) -> Document:
        if document.mentions is None:
            return document
        review = document.review
        if review is not None:
            types = (_mapped(name, self.type_names, self.type_map) for name in review.coverage.types)
            levels = (_mapped(name, self.level_names, self.level_map) for name in review.coverage.levels)
            coverage = Coverage(frozenset(filter(None, types)), frozenset(filter(None, levels)))
            review = replace(review, coverage=coverage)
        mentions = [kept for mention in document.mentions if (kept := self.map_mention(mention))]
        return replace(document, mentions=mentions, review=review)

    def fit(self, mention: Mention) -> Mention | None:
        """A model's mention as this scheme allows it: mapped, and None if its labels have no place here."""
        mapped = self.map_mention(mention)
        if mapped is None:
            return None
        type = mapped.type if self.types else None
        level = mapped.level if self.levels else None
        if type not in (None, *self.type_names) or level not in (None, *self.level_names):
            return None
        return (
            mapped
            if (type, level) == (mapped.type, mapped.level)
            else replace(mapped, type=type, level=level)
        )

    def extended(self, types: Iterable[str] = (), levels: Iterable[str] = ()) -> "Scheme":
        """This scheme with the labels that it lacks. Each new type gets a free key and a colour."""
        labels = list(self.types)
        for name in dict.fromkeys(types):
            if name not in self.type_names:
                taken = RESERVED_KEYS | {label.key for label in labels}
                keys = (k for k in name.upper() + string.ascii_uppercase if k in string.ascii_uppercase)
                key = next((key for key in keys if key not in taken), "")
                labels.append(Label(name, key=key, colour=_free_colour(labels)))
        new_levels = tuple(Label(name) for name in dict.fromkeys(levels) if name not in self.level_names)
        return replace(self, types=tuple(labels), levels=self.levels + new_levels)

    def making_room(self, types: Iterable[str], levels: Iterable[str]) -> "Scheme":
        """This scheme with those foreign labels that it neither has nor maps."""
        return self.extended(
            filter(None, (_mapped(name, self.type_names, self.type_map) for name in types)),
            filter(None, (_mapped(name, self.level_names, self.level_map) for name in levels)),
        )

    def to_yaml(self) -> str:
        data = {
            "name": self.name,
            "nested": self.nested,
            "types": [_label_to_data(label) for label in self.types],
            "levels": [_label_to_data(label) for label in self.levels],
            "type_map": {name: target or "" for name, target in self.type_map.items()},
            "level_map": {name: target or "" for name, target in self.level_map.items()},
        }
        return dump_yaml(data)

    @classmethod
    def from_yaml(cls, text: str, source: str = _UNNAMED) -> "Scheme":
        return _scheme(parse_yaml(text, source), source)


def scheme_names() -> list[str]:
    """The ready schemes."""
    return sorted(path.stem for path in resource("schemes").glob("*.yaml"))


def load_scheme(name: str | PathLike[str]) -> Scheme:
    """A ready scheme by its name, or the scheme in a YAML file."""
    path = resource("schemes", f"{name}.yaml") if name in scheme_names() else Path(name)
    if not path.is_file():
        raise InputError(
            "there is no such scheme. Give a YAML file, or one of: {known}.",
            name,
            known=", ".join(scheme_names()),
        )
    return _scheme(read_yaml(path), str(name))


def _mapped(label: str | None, own: tuple[str, ...], mapping: Mapping[str, str | None]) -> str | None:
    if label is None or label in own:
        return label
    if label in mapping:
        return mapping[label]
    label = label.strip() or label  # as a scheme's own names are
    spellings: dict[str, str | None] = {**mapping, **{name: name for name in own}}
    return {name.casefold(): target for name, target in spellings.items()}.get(label.casefold(), label)


def _free_colour(labels: list[Label]) -> str:
    used = [label.colour.upper() for label in labels]
    return min(PALETTE, key=used.count)


def _label_to_data(label: Label) -> dict[str, Any]:
    data = {**vars(label), "subtypes": list(label.subtypes)}
    return {key: value for key, value in data.items() if value}


def _scheme(data: Any, source: str) -> Scheme:
    known = ("name", "nested", "types", "levels", "type_map", "level_map")
    if not isinstance(data, dict) or not data.keys() <= set(known):
        raise InputError(
            "a scheme is a mapping that has only these keys: {known}.", source, known=", ".join(known)
        )
    nested = str(data.get("nested", "false")).lower()
    if nested not in ("true", "false", "yes", "no"):
        raise InputError("`nested` must be true or false.", source)
    types = _labels(data.get("types") or [], source)
    levels = _labels(data.get("levels") or [], source)
    for index, label in enumerate(types):
        types[index] = replace(label, colour=label.colour or _free_colour(types))
    return Scheme(
        str(data.get("name") or Path(source).stem),
        tuple(types),
        tuple(levels),
        nested in ("true", "yes"),
        _mapping(data.get("type_map") or {}, types, source),
        _mapping(data.get("level_map") or {}, levels, source),
    )


def _labels(data: Any, source: str) -> list[Label]:
    if not isinstance(data, list):
        raise InputError("`types` and `levels` must be lists.", source)
    labels: list[Label] = []
    for item in data:
        label = _label({"name": item} if isinstance(item, str) else item, source)
        for other in labels:
            if other.name == label.name:
                raise InputError("{name} is listed twice.", source, name=label.name)
            if label.key and other.key == label.key:
                raise InputError(
                    "{name} and {other} both have the key {key}.",
                    source,
                    name=other.name,
                    other=label.name,
                    key=label.key,
                )
        labels.append(label)
    return labels


def _label(data: Any, source: str) -> Label:
    texts = ("name", "title", "key", "colour", "note")
    if not isinstance(data, dict) or not data.keys() <= {*texts, "subtypes"}:
        raise InputError("a label has only these keys: {known}, subtypes.", source, known=", ".join(texts))
    values = [data.get(key, "") for key in texts]
    subtypes = data.get("subtypes") or []
    if not isinstance(subtypes, list) or not all(isinstance(value, str) for value in values + subtypes):
        raise InputError("the values of a label must be text, and its subtypes a list of text.", source)
    name, title, key, colour, note = (value.strip() for value in values)
    if not name:
        raise InputError("a label has no name.", source)
    if not re.fullmatch("[A-Za-z0-9]?", key):
        raise InputError(
            "the key of {name} must be one Latin letter or digit, not {key!r}.", source, name=name, key=key
        )
    if key.upper() in RESERVED_KEYS:
        raise InputError(
            "{name} cannot have the key {key}, which another action uses.", source, name=name, key=key.upper()
        )
    if colour and not re.fullmatch("#[0-9A-Fa-f]{6}", colour):
        raise InputError('the colour of {name} must look like "#0072B2", in quotes.', source, name=name)
    return Label(name, title, key.upper(), colour, note, tuple(subtypes))


def _mapping(data: Any, labels: list[Label], source: str) -> dict[str, str | None]:
    if not isinstance(data, dict):
        raise InputError("`type_map` and `level_map` must be mappings.", source)
    names = [label.name for label in labels]
    for name, target in data.items():
        if target not in (*names, "", "~", "null"):
            raise InputError(
                "{name} is mapped to {target}, which the scheme does not have.",
                source,
                name=name,
                target=target,
            )
    return {name: target if target in names else None for name, target in data.items()}
