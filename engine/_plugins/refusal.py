"""What goes wrong in a plugin, in words."""


class RefusalError(Exception):
    """Why a plugin is not loaded, and what to do about it, in whole sentences."""


def cause_of(error: BaseException) -> str:
    """An error of any sort as a sentence."""
    if isinstance(error, RefusalError):
        return str(error)
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    return words if words.endswith((".", "?", "!")) else f"{words}."
