"""The exceptions and the warning that the extension module raises."""


class GribError(Exception):
    """A failure of the library. `code` is the number that the C interface returns for it."""

    def __init__(self, message: str, code: int = -19) -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])


class KeyNotFoundError(GribError, KeyError):
    """The message has no such key."""


class GribWarning(UserWarning):
    """A warning of the library."""
