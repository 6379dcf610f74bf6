"""Gets a CAS from a file, whatever layers its project had."""

import json
import warnings
from collections import defaultdict
from types import ModuleType
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from edt_engine.errors import EdtError, InputError
from edt_engine.formats.json_values import json_values
from edt_engine.formats.report import shown
from edt_engine.formats.safe_xml import line_of, parse_xml
from edt_engine.formats.source import Source
from edt_engine.wording import Message

MISSING_EXTRA = Message('UIMA files need dkpro-cassis. In the checkout, run: pip install ".[uima]"')

_XMI_ID = "{http://www.omg.org/XMI}id"
_CAS = "{http:///uima/cas.ecore}"
_REFERENCES = ("next", "first", "pos", "Governor", "Dependent")
_INHERITED = (_XMI_ID, "sofa", "begin", "end")


def import_cassis(source: Source | None = None) -> ModuleType:
    try:
        import cassis
    except ImportError as error:
        raise (source.error(MISSING_EXTRA) if source else EdtError(MISSING_EXTRA)) from error
    module: ModuleType = cassis
    return module


def load_cas(source: Source) -> Any:
    cassis = import_cassis(source)
    try:
        with warnings.catch_warnings(action="ignore"):  # that a feature called `type` is renamed
            if source.text.lstrip().startswith("<"):
                return _from_xmi(parse_xml(source), cassis, source)
            _, value = next(json_values(source))
            value = {"%TYPES": {}} | value
            known = cassis.load_dkpro_core_typesystem() if not value["%TYPES"] else None
            return cassis.load_cas_from_json(json.dumps(value), typesystem=known)
    except InputError:
        raise
    except Exception as error:  # cassis lets through whatever a damaged file happens to cause
        cause = Message(
            "this is not a sound UIMA CAS ({name} {error}). Export it again.",
            name=type(error).__name__,
            error=shown(error, 80),
        )
        raise source.error(cause) from error


def _from_xmi(root: Element, cassis: ModuleType, source: Source) -> Any:
    """XMI does not declare its types, so they are inferred from the elements.

    cassis gets a tree that is built anew, without arrays and lists, which no mention needs.
    """
    sofas = [sofa for sofa in root.findall(_CAS + "Sofa") if sofa.get("sofaString") is not None]
    if not sofas:
        raise source.error("the XMI holds no text (no Sofa with a sofaString). Export it again, as CAS XMI.")
    sofa = next((sofa for sofa in sofas if sofa.get("sofaID") == "_InitialView"), sofas[0])
    if len(sofas) > 1:
        source.not_kept("views other than the first.", line_of(sofa))
    sofa_id = sofa.attrib[_XMI_ID]
    elements = [e for e in root if e.get("sofa") == sofa_id and not e.tag.startswith(_CAS)]
    ids = [element.attrib[_XMI_ID] for element in elements]
    present = set(ids)
    spanned = {element.tag for element in elements if "end" in element.attrib}
    tree = Element(root.tag)
    features: dict[str, set[str]] = defaultdict(set)
    for element in elements:
        values = {
            name: value for name, value in element.attrib.items() if name in _INHERITED or name.isidentifier()
        }
        for name in _REFERENCES:
            if name in values and values[name] not in present and values.pop(name) != "0":
                source.skipped(
                    "a reference ({name}) that leads to no annotation.", line_of(element), name=name
                )
        if element.tag in spanned:
            values = {"begin": "0", "end": "0"} | values
        features[element.tag].update(values.keys() - set(_INHERITED))
        SubElement(tree, element.tag, values)
    SubElement(
        tree,
        sofa.tag,
        {_XMI_ID: sofa_id, "sofaNum": "1", "sofaID": "_InitialView"},
        sofaString=sofa.attrib["sofaString"],
    )
    SubElement(tree, _CAS + "View", sofa=sofa_id, members=" ".join(ids))

    types = cassis.TypeSystem()
    for tag, names in features.items():
        name = (
            tag.removeprefix("{http:///")
            .replace("/", ".")
            .replace("ecore}", "")
            .removeprefix("uima.noNamespace.")
        )
        parent = "uima.tcas.Annotation" if tag in spanned else "uima.cas.AnnotationBase"
        type = types.get_type(name) if types.contains_type(name, True) else types.create_type(name, parent)
        for feature in sorted(names - {each.name for each in type.all_features}):
            types.create_feature(
                type, feature, "uima.cas.TOP" if feature in _REFERENCES else "uima.cas.String"
            )
    # The tree has no DTD and no entities, so lifting lxml's limit on the length of a text is safe.
    return cassis.load_cas_from_xmi(tostring(tree, encoding="unicode"), typesystem=types, trusted=True)
