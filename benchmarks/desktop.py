"""A private X display with real key presses. The end-to-end tests use it too."""

import contextlib
import os
import shutil
import subprocess
from collections.abc import Iterator

TOOLS = ("Xvfb", "xdotool")


def missing_tools() -> list[str]:
    return [tool for tool in TOOLS if shutil.which(tool) is None]


class Desktop:
    def __init__(self, display: str) -> None:
        self.display = display
        self.environment = {**os.environ, "DISPLAY": display}

    def xdotool(self, *words: object) -> str:
        command = ["xdotool", *map(str, words)]
        return subprocess.check_output(command, env=self.environment, text=True, timeout=60).strip()

    def focus(self, title: str = "Gimbal Lab") -> str:
        """Wait for a window, give it the keyboard, and return its id."""
        window = self.xdotool("search", "--sync", "--onlyvisible", "--name", title).split()[0]
        self.xdotool("windowfocus", "--sync", window)
        return window


@contextlib.contextmanager
def virtual_desktop(size: str = "1920x1200") -> Iterator[Desktop]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp"]
    with subprocess.Popen(
        [*command, "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            assert server.stdout is not None
            yield Desktop(f":{server.stdout.readline().strip()}")
        finally:
            server.terminate()
