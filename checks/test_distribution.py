"""The zip runs by itself, and an interrupted run leaves nothing behind."""
import signal
import subprocess

from support import BRIEF, EXAMPLE, ITEMS, ROOT, run


def test_the_zip_runs_outside_the_checkout(tmp_path):
    archive, = (ROOT / "app" / "target").glob("latentmap-*.zip")
    home = tmp_path / "São Tomé"
    run("unzip", "-q", archive, "-d", home)
    (tmp_path / "link").symlink_to(home / "latentmap" / "latentmap")
    # Only the modules of a Java runtime, and none of the development kit's.
    bare = {"PATH": "/usr/bin:/bin", "JAVA_OPTS": "-Xmx256m --limit-modules java.se,jdk.unsupported,jdk.charsets"}
    run(tmp_path / "link", "map", home / "latentmap/test-data/example/survey.csv", *ITEMS, *BRIEF, "--out", "saída",
        cwd=tmp_path, env=bare)
    assert (tmp_path / "saída" / "factor1_mean.tif").exists()
    assert b"\r\n" in (home / "latentmap" / "latentmap.bat").read_bytes()


def test_the_launcher_gives_way_to_the_users_collector_and_ignores_a_broken_archive(tmp_path):
    archive, = (ROOT / "app" / "target").glob("latentmap-*.zip")
    run("unzip", "-q", archive, "-d", tmp_path)
    (tmp_path / "latentmap" / "classes.jsa").write_text("from another JVM")
    for variable in ["JAVA_OPTS", "JAVA_TOOL_OPTIONS"]:
        done = run(tmp_path / "latentmap" / "latentmap", "--version",
                   env={"PATH": "/usr/bin:/bin", variable: "-XX:+UseParallelGC"})
        assert done.stdout.startswith("latentmap ") and done.stdout.count("\n") == 1


def test_a_stopped_run_leaves_earlier_results_whole(tmp_path):
    (tmp_path / "summary.csv").write_text("earlier")
    command = [ROOT / "latentmap", "map", EXAMPLE / "survey.csv", *ITEMS, "--draws", "100000", "--progress", "lines"]
    with subprocess.Popen([*command, "--out", tmp_path], stderr=subprocess.PIPE, text=True) as job:
        next(line for line in job.stderr if "Sampling" in line)
        job.send_signal(signal.SIGTERM)
        assert "Cancelled" in job.stderr.read()
    assert job.returncode != 0
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
