"""The exception and the warning that the compiled code gives."""

import sys
import warnings


class Error(ValueError):
    """The data is damaged, of another kind, over a limit, or cannot be stored.

    Attributes:
        offset: Where in the input the cause was found. It is 0 if the cause concerns all of it.
    """

    __module__ = "gamelz"

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.offset = offset


class Warning(UserWarning):
    """The work was done, but an input is odd, or a game may not load the result."""

    __module__ = "gamelz"


def warn(message: str) -> None:
    """Give a warning that names the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Warning, stacklevel=level)
