"""The building blocks of DCC 3.3.0 and D-SI 2.2.1. Text goes in only as an element's text."""

from xml.etree.ElementTree import Element

from provercal_core import VERSION
from provercal_host.files import fit_for_xml

SOFTWARE = "provercal"
NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
LITRE, CELSIUS, KILOPASCAL = r"\litre", r"\degreecelsius", r"\kilo\pascal"
KELVIN = r"\kelvin"
KILOGRAM, PASCAL, ONE, PER_KELVIN = r"\kilogram", r"\pascal", r"\one", r"\kelvin\tothe{-1}"


def node(tag: str, *children: Element | None, **attributes: str) -> Element:
    element = Element(tag if ":" in tag else "dcc:" + tag, attributes)
    element.extend([child for child in children if child is not None])
    return element


def leaf(tag: str, value: str | float) -> Element:
    """A number is written with every digit that it has."""
    element = node(tag)
    element.text = fit_for_xml(str(value))
    return element


def words(tag: str, *texts: str) -> Element:
    return node(tag, *(leaf("content", text) for text in texts))


def software() -> Element:
    """PTB's Schematron wants a letter before the version."""
    return node("software", words("name", SOFTWARE), leaf("release", "v" + VERSION))


def identification(issuer: str, name: str, value: str) -> Element:
    return node("identification", leaf("issuer", issuer), leaf("value", value), words("name", name))


def identifications(issuer: str, name: str, value: str) -> Element:
    return node("identifications", identification(issuer, name, value))


def contact(tag: str, name: str, address: str) -> Element:
    return node(tag, words("name", name), node("location", words("further", address)))


def real(value: float, unit: str, expanded: tuple[float, float, float] | None = None) -> Element:
    """`expanded` is U, k and the coverage probability."""
    element = node("si:real", leaf("si:value", value), leaf("si:unit", unit))
    if expanded:
        tags = ("si:valueExpandedMU", "si:coverageFactor", "si:coverageProbability")
        stated = node("si:expandedMU", *map(leaf, tags, expanded))
        element.append(node("si:measurementUncertaintyUnivariate", stated))
    return element


def quantity(name: str, value: Element, *further: Element | None, **attributes: str) -> Element:
    return node("quantity", words("name", name), value, *further, **attributes)
