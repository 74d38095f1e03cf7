"""The one error that users see, and safe ways to repeat their text back to them."""


class LabError(Exception):
    """Bad input or a lacking machine. The message names the cause and the fix."""


def plain(text: object, limit: int = 600) -> str:
    """`text` on one line, with control characters spelled out so that no terminal obeys them."""
    shown = str(text)
    if len(shown) > limit:
        shown = shown[: limit - 1] + "…"
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown)


def quoted(text: object) -> str:
    """A short piece of the user's input, for use inside a message."""
    return f"'{plain(text, 60)}'"
