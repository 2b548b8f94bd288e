"""Draws a Screen as three strips. Each is cached, since most frames change only one."""

from dataclasses import replace

from provercal_firmware.screens import Screen, bars, body


def frame_of(screen: Screen) -> bytes:
    """Return the whole display's pixels, one bit each."""
    middle = body.pixels(replace(screen, where="", tag="", keys=()))
    return bars.header(screen.where, screen.tag) + middle + bars.footer(screen.keys)


def fits(screen: Screen) -> bool:
    """Whether every word of the screen is shown."""
    return bars.fit(screen) and body.fits(screen)
