<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <formats>
    <format>dir</format>
    <format>zip</format>
  </formats>
  <baseDirectory>latentmap</baseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <!-- No version in the names, so that a rebuild or an upgrade in place leaves no second copy on the class path. -->
      <outputFileNameMapping>${artifact.artifactId}.${artifact.extension}</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
  <files>
    <file>
      <source>src/scripts/latentmap</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>src/scripts/latentmap.bat</source>
      <lineEnding>crlf</lineEnding>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
        <include>test-data/example/**</include>
        <include>wps-process/examples/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
