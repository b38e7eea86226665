# encoding: utf-8
"""Finds Java 17, which gvSIG's own is not, and runs the bundled engine in a process of its own."""
import json
import re

import gvsig
from java.io import BufferedReader, File, IOException, InputStreamReader, OutputStreamWriter
from java.lang import ProcessBuilder, System, Thread
from java.util.concurrent import TimeUnit

NEEDED_JAVA = 17
POLL_MILLISECONDS = 100
GRACE_SECONDS = 12


class EngineError(Exception):
    """Its first argument names the cause and the remedy."""


def output_of(process):
    # type: (object) -> BufferedReader
    return BufferedReader(InputStreamReader(process.getInputStream(), "UTF-8"))


def major_version(java):
    # type: (str) -> int
    try:
        process = ProcessBuilder([java, "-version"]).redirectErrorStream(True).start()
    except IOException:
        return 0
    text = u" ".join(iter(output_of(process).readLine, None))
    process.waitFor()
    found = re.search(r'version "(?:1\.)?(\d+)', text)
    return int(found.group(1)) if found else 0


def find_java(setting):
    # type: (str) -> str
    """The setting if there is one, and else the first of JAVA_HOME and PATH that is new enough."""
    path = (System.getenv("PATH") or u"").split(File.pathSeparator)
    seen = []
    for place in filter(None, [setting] if setting else [System.getenv("JAVA_HOME")] + path):
        for name in ["", "java", "java.exe", "bin/java", "bin/java.exe"]:
            java = File(place.strip('" '), name).getAbsoluteFile()
            version = major_version(java.getPath()) if java.isFile() else 0
            if version >= NEEDED_JAVA:
                return java.getPath()
            seen += [u"%s is Java %d. " % (java.getPath(), version)] if version else []
    raise EngineError(u"latentmap needs Java %d or later. %sInstall it from https://adoptium.net, or name it in the"
                      u" tool's last field." % (NEEDED_JAVA, u"".join(seen)))


def run(java, arguments, on_line, cancelled):
    # type: (str, list, object, object) -> bool
    """Hands each line of output to on_line, apart from an error's, which is raised. Returns False if cancelled."""
    builder = ProcessBuilder([java, "@engine/jvm.options", "-cp", "engine/*", "org.latentmap.internal.cli.PluginMain"])
    builder.directory(File(gvsig.getResource(__file__, "catalogue.json")).getParentFile()).redirectErrorStream(True)
    # In the POSIX locale, Java cannot name a file that has accents.
    locale = [System.getenv(name) for name in ["LC_ALL", "LC_CTYPE", "LANG"] if System.getenv(name)] + ["C"]
    if locale[0] in ("C", "POSIX"):
        builder.environment().put("LC_ALL", "C.UTF-8")
    engine = builder.start()
    failure = []
    try:
        commands = OutputStreamWriter(engine.getOutputStream(), "UTF-8")
        commands.write(json.dumps(arguments) + "\n")
        commands.flush()
        for line in lines_of(engine, cancelled):
            if failure or line.startswith("Error"):
                failure.append(line)
            else:
                on_line(line)
    finally:
        # Closing its input asks the engine to stop and clear up.
        engine.getOutputStream().close()
        if not engine.waitFor(GRACE_SECONDS, TimeUnit.SECONDS):
            engine.destroyForcibly().waitFor()
    if engine.exitValue() != 0 and not cancelled():
        raise EngineError(u"\n".join(failure).replace("Error: ", "", 1)
                          or u"The engine stopped with code %d." % engine.exitValue())
    return not cancelled()


def lines_of(engine, cancelled):
    # type: (object, object) -> object
    output = output_of(engine)
    while not cancelled():
        if output.ready() or not engine.isAlive():
            line = output.readLine()
            if line is None:
                return
            yield line
        else:
            Thread.sleep(POLL_MILLISECONDS)
