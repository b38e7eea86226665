"""Runs commands in a JVM that stays, since starting Java and GeoTools takes most of a short command's time."""
import atexit
import json
import select
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The idle JVMs, by their environment.
engines = {}


@atexit.register
def stop():
    for engine in engines.values():
        # A JVM ends with its input.
        engine.communicate()


def start(environment):
    """Starts the built distribution with its launcher's options."""
    # This builds it, if the sources have changed.
    subprocess.run([ROOT / "latentmap", "--version"], check=True, stdout=subprocess.DEVNULL)
    home, = (ROOT / "app" / "target").glob("latentmap-*/latentmap")
    java = Path(environment["JAVA_HOME"], "bin", "java") if environment.get("JAVA_HOME") else "java"
    command = [java, f"@{home}/lib/jvm.options", "-XX:+UseSerialGC", f"-XX:SharedArchiveFile={home}/classes.jsa",
               "-Xlog:cds*=off", *environment.get("JAVA_OPTS", "").split(), "-cp", f"{home}/lib/*",
               ROOT / "checks" / "hosts" / "ResidentEngine.java"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8",
                            env={**environment, "LC_ALL": "C.UTF-8"})


def run(arguments, environment, timeout):
    """Gives what subprocess.run would for the command line."""
    key = frozenset(item for item in environment.items() if item[0] != "PYTEST_CURRENT_TEST")
    engine = engines.pop(key, None) or start(dict(key))
    try:
        print(json.dumps(arguments), file=engine.stdin, flush=True)
        if not select.select([engine.stdout], [], [], timeout)[0]:
            raise subprocess.TimeoutExpired(arguments, timeout)
        answer = engine.stdout.readline()
        assert answer, "The JVM ended during the command."
        done = subprocess.CompletedProcess(arguments, *json.loads(answer))
    except BaseException:
        engine.kill()
        raise
    engines[key] = engine
    return done
