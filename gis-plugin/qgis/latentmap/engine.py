"""Finds Java, and runs the bundled engine in a process of its own."""
import json
import os
import queue
import re
import shutil
import subprocess
import threading
from pathlib import Path
from typing import IO, Callable, List, Optional

NEEDED_JAVA = 17
POLL_SECONDS = 0.1
GRACE_SECONDS = 12
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class EngineError(Exception):
    """Its message names the cause and the remedy."""


def major_version(java: str) -> int:
    try:
        done = subprocess.run([java, "-version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=60,
                              creationflags=NO_WINDOW)
    except (OSError, subprocess.TimeoutExpired):
        return 0
    found = re.search(rb'version "(?:1\.)?(\d+)', done.stderr)
    return int(found[1]) if found else 0


def find_java(setting: str) -> str:
    """The setting if there is one, and else the first of JAVA_HOME and PATH that is new enough."""
    places = [setting] if setting else [os.environ.get("JAVA_HOME", ""), *os.get_exec_path()]
    seen = []
    for place in filter(None, (place.strip('" ') for place in places)):
        java = place if os.path.isfile(place) else shutil.which(os.path.join(place, "java"))
        for candidate in filter(None, [java, shutil.which(os.path.join(place, "bin", "java"))]):
            version = major_version(candidate)
            if version >= NEEDED_JAVA:
                return os.path.abspath(candidate)
            seen.append(f"{candidate} is Java {version}. " if version else f"{candidate} does not run as Java. ")
    if setting and not seen:
        seen.append(f"There is none at {setting}. ")
    raise EngineError(
        f"latentmap needs Java {NEEDED_JAVA} or later. {''.join(seen)}Install it from https://adoptium.net, or name it"
        " under Settings > Options > Processing > Providers > latentmap.")


def run(java: List[str], arguments: List[str], on_line: Callable[[str], None], cancelled: Callable[[], bool]) -> None:
    """Hands each line of output to on_line, apart from an error's, which is raised. Leaves no process behind."""
    environment = dict(os.environ)
    # In the POSIX locale, Java cannot name a file that has accents.
    if next(filter(None, map(environment.get, ["LC_ALL", "LC_CTYPE", "LANG"])), "C") in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"
    command = [java[0], "@lib/jvm.options", *java[1:], "-cp", "lib/*", "org.latentmap.internal.cli.PluginMain"]
    lines: "queue.Queue[Optional[str]]" = queue.Queue()
    failure: List[str] = []
    with subprocess.Popen(command, cwd=Path(__file__).parent, env=environment, stdin=subprocess.PIPE, bufsize=0,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, creationflags=NO_WINDOW) as engine:
        assert engine.stdin is not None
        threading.Thread(target=relay, args=(engine.stdout, lines), daemon=True).start()
        try:
            send(engine.stdin, arguments)
            while not cancelled():
                try:
                    line = lines.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    continue
                if line is None:
                    engine.wait()
                    break
                if failure or line.startswith("Error"):
                    failure.append(line)
                else:
                    on_line(line)
        finally:
            # Closing its input asks the engine to stop and clear up.
            engine.stdin.close()
            try:
                engine.wait(GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                engine.kill()
    if engine.returncode != 0:
        raise EngineError("Cancelled." if cancelled() else "\n".join(failure).replace("Error: ", "", 1)
                          or f"The engine stopped with code {engine.returncode}. The log above may say why.")


def send(stream: IO[bytes], arguments: List[str]) -> None:
    try:
        stream.write(json.dumps(arguments).encode() + b"\n")
    except OSError:
        # Java has already ended, and its output says why.
        pass


def relay(stream: IO[bytes], lines: "queue.Queue[Optional[str]]") -> None:
    try:
        for line in stream:
            lines.put(line.decode("utf-8", "replace").rstrip())
    except ValueError:
        # The stream was closed on cancelling.
        pass
    finally:
        lines.put(None)
