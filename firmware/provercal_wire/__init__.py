"""The formats that the controller and the host share: frames, messages, packs and records."""


class FormatError(ValueError):
    """Data does not match the format that it should have."""
