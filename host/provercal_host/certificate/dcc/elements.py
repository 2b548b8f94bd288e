"""The XML elements of DCC 3.3.0 and D-SI 2.2.1. A user's text goes only into an element's text."""

from xml.etree.ElementTree import Element

from provercal_core import VERSION
from provercal_host.files import fit_for_xml

SOFTWARE = "provercal"
NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


def node(tag: str, *children: Element | None, **attributes: str) -> Element:
    """Make an element of the children that are not None. A tag without a prefix is DCC's."""
    element = Element(tag if ":" in tag else "dcc:" + tag, attributes)
    element.extend([child for child in children if child is not None])
    return element


def leaf(tag: str, value: str | float) -> Element:
    """Make an element that holds one value. A number keeps all its digits."""
    element = node(tag)
    element.text = fit_for_xml(str(value))
    return element


def text_node(tag: str, *texts: str) -> Element:
    """Make an element of DCC's text type, with a `content` for each text."""
    return node(tag, *(leaf("content", text) for text in texts))


def software() -> Element:
    """Name this program. PTB's Schematron rules want a letter, such as "v", before the version."""
    return node("software", text_node("name", SOFTWARE), leaf("release", "v" + VERSION))


def identification(issuer: str, name: str, value: str) -> Element:
    return node(
        "identification", leaf("issuer", issuer), leaf("value", value), text_node("name", name)
    )


def identifications(issuer: str, name: str, value: str) -> Element:
    return node("identifications", identification(issuer, name, value))


def contact(tag: str, name: str, address: str) -> Element:
    return node(tag, text_node("name", name), node("location", text_node("further", address)))


def real(value: float, unit: str, expanded: tuple[float, float, float] | None = None) -> Element:
    """Make a D-SI quantity. `expanded` is U, k and the coverage probability."""
    element = node("si:real", leaf("si:value", value), leaf("si:unit", unit))
    if expanded:
        tags = ("si:valueExpandedMU", "si:coverageFactor", "si:coverageProbability")
        stated = node("si:expandedMU", *map(leaf, tags, expanded))
        element.append(node("si:measurementUncertaintyUnivariate", stated))
    return element


def quantity(name: str, value: Element, *further: Element | None, **attributes: str) -> Element:
    return node("quantity", text_node("name", name), value, *further, **attributes)
