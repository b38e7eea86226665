"""A Maven project outside the checkout depends on the engine, as docs/java-api.md says, and makes a map."""
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

from support import EXAMPLE, NODATA, ROOT, cells, load, run

POM = "{http://maven.apache.org/POM/4.0.0}"
# What latentmap-engine needs to run. The simulator and the other modules are left out, to show that it needs no more.
MODULES = ["simd", "core", "sld-styles", "report", "data", "engine"]

PROJECT = """
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>outside</artifactId>
  <version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies>{dependency}</dependencies>
  <build><plugins>
    <plugin><artifactId>maven-compiler-plugin</artifactId><version>{compiler}</version></plugin>
    <plugin>
      <artifactId>maven-antrun-plugin</artifactId>
      <version>{antrun}</version>
      <configuration><target>
        <pathconvert property="path" refid="maven.runtime.classpath"/>
        <echo file="classpath.txt" message="${{path}}"/>
      </target></configuration>
    </plugin>
  </plugins></build>
</project>
"""

# Everything else comes from the repository that the checkout's own build filled, so no network is needed.
SETTINGS = """
<settings>
  <localRepository>{temporary}</localRepository>
  <mirrors><mirror><id>built</id><mirrorOf>*</mirrorOf><url>{usual}</url></mirror></mirrors>
</settings>
"""


def install(folder, repository):
    """Copies a module's pom and jar as `mvn install` does. That would also rebuild the jars that other checks use."""
    pom = ElementTree.parse(folder / "pom.xml").getroot()
    assert pom.find(f".//{POM}repositories") is None, "every dependency must come from Maven Central"
    name = pom.findtext(POM + "artifactId")
    version = pom.findtext(POM + "version") or pom.findtext(f"{POM}parent/{POM}version")
    target = repository / "org" / "latentmap" / name / version
    target.mkdir(parents=True)
    shutil.copy(folder / "pom.xml", target / f"{name}-{version}.pom")
    if folder != ROOT:
        shutil.copy(folder / "target" / f"{name}-{version}.jar", target)


def plugin_version(name):
    return re.search(rf"maven-{name}-plugin</artifactId>\s*<version>(.*?)<", (ROOT / "pom.xml").read_text())[1]


def usual_repository():
    log = run("mvn", "-B", "--offline", "--debug", "--non-recursive", "validate", cwd=ROOT).stdout
    return Path(re.search(r"Using local repository at (.*)", log)[1])


def test_the_manuals_example_builds_and_runs_outside_the_checkout(tmp_path):
    repository, project = tmp_path / "repository", tmp_path / "project"
    for folder in [ROOT, *(ROOT / module for module in MODULES)]:
        install(folder, repository)
    (tmp_path / "settings.xml").write_text(SETTINGS.format(temporary=repository, usual=usual_repository().as_uri()))

    page = (ROOT / "docs" / "java-api.md").read_text(encoding="utf-8")
    dependency, program = (re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1] for language in ["xml", "java"])
    source = project / "src/main/java/example/MapSurvey.java"
    source.parent.mkdir(parents=True)
    source.write_text(program, encoding="utf-8")
    (project / "pom.xml").write_text(
        PROJECT.format(dependency=dependency, compiler=plugin_version("compiler"), antrun=plugin_version("antrun")))
    run("env", "MAVEN_OPTS=-XX:TieredStopAtLevel=1", "mvn", "-B", "-ntp", "--settings", tmp_path / "settings.xml",
        "compiler:compile", "antrun:run", cwd=project)

    class_path = (project / "classpath.txt").read_text()
    assert str(ROOT) not in class_path
    out = tmp_path / "out"
    # The launchers' options only shorten the run.
    run("java", "--add-modules", "jdk.incubator.vector", f"@{ROOT}/app/src/scripts/jvm.options", "-XX:+UseSerialGC",
        "-cp", class_path, "example.MapSurvey", EXAMPLE / "survey.csv", out, cwd=project)
    assert load(out / "run.json")["converged"] and (out / "scores.gpkg").exists()
    usual, severe = cells(out / "factor1_exceedance.tif"), cells(out / "severe.tif")
    mapped = usual != NODATA
    assert (severe[mapped] <= usual[mapped]).all() and severe[mapped].mean() < usual[mapped].mean() - 0.05
