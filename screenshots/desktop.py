"""The real window on an X server of its own, with a pointer, a keyboard and a camera."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WIDTH, HEIGHT = 1440, 900
PATIENCE_SECONDS = 90

Pixel = tuple[int, int]
Json = dict[str, object]


@dataclass(frozen=True)
class Window:
    environment: dict[str, str]
    process: subprocess.Popen[bytes]

    def send(self, *words: object) -> None:
        """Runs xdotool, and waits for the window to answer."""
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)
        self.settle()

    def click(self, at: Pixel) -> None:
        self.send("mousemove", *at)
        self.send("click", 1)

    def settle(self) -> None:
        """Waits until the program has stopped using the CPU, which it does once all is drawn."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        before = None
        while (ticks := self._cpu_ticks()) != before or self._is_runnable():
            if time.monotonic() > deadline:
                raise TimeoutError("the window never came to rest")
            before = ticks
            time.sleep(0.3)

    def pixels(self) -> bytes:
        """RGB, row by row."""
        command = ["import", "-window", "root", "-depth", "8", "rgb:-"]
        return subprocess.run(command, env=self.environment, check=True, stdout=subprocess.PIPE).stdout

    def photograph(self, path: Path) -> Path:
        subprocess.run(["import", "-window", "root", f"png24:{path}"], env=self.environment, check=True)
        return path

    def _is_runnable(self) -> bool:
        """On a busy machine a program with work to do can go a while without a tick."""
        threads = subprocess.run(["ps", "-L", "-o", "state=", str(self.process.pid)], stdout=subprocess.PIPE)
        return b"R" in threads.stdout

    def _cpu_ticks(self) -> list[str]:
        if self.process.poll() is not None:
            raise RuntimeError(f"limber ended with status {self.process.returncode}")
        return Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(") ", 1)[1].split()[11:13]


@contextmanager
def _running(command: list[str], environment: dict[str, str], stderr: int | None) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=stderr) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def window(program: Path, *files: Path | Json) -> Iterator[Window]:
    """Opens the program, with no remembered settings, on files or on the content of scenes."""
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        environment = {key: value for key, value in os.environ.items() if key != "WAYLAND_DISPLAY"}
        xvfb = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
        server = stack.enter_context(_running(xvfb, environment, subprocess.DEVNULL))
        assert server.stdout
        environment |= {"DISPLAY": f":{server.stdout.readline().decode().strip()}", "XDG_DATA_HOME": str(home)}

        arguments = []
        for file in files:
            if not isinstance(file, Path):
                (home / "pose.json").write_text(json.dumps(file))
                file = home / "pose.json"
            arguments.append(str(file))
        opened = Window(environment, stack.enter_context(_running([str(program), *arguments], environment, None)))
        # With no window manager, nobody else gives the window the keyboard.
        focus = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "Limber", "windowfocus"]
        subprocess.run(focus, env=environment, check=True, timeout=PATIENCE_SECONDS)
        opened.send("mousemove", WIDTH - 1, 0)
        yield opened
