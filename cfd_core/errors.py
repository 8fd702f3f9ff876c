"""The error that users can act on."""


class InputError(ValueError):
    """Bad input. The message names the place, the value and the remedy."""
