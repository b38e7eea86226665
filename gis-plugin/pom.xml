<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.latentmap</groupId>
    <artifactId>latentmap-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>latentmap-gis-plugin</artifactId>
  <packaging>pom</packaging>
  <description>The QGIS plugin and the gvSIG add-on, each with the engine and the catalogue inside.</description>

  <properties>
    <engine>${project.basedir}/../app/target/latentmap-${project.version}/latentmap/lib</engine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-app</artifactId>
    </dependency>
    <!-- gvSIG's own version. The checks run the add-on under it. -->
    <dependency>
      <groupId>org.python</groupId>
      <artifactId>jython-standalone</artifactId>
      <version>2.7.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="target/staged"/>
                <copy todir="target/staged" encoding="UTF-8">
                  <fileset dir="." includes="qgis/** gvsig/**" excludes="**/__pycache__/**"/>
                  <filterset>
                    <filter token="VERSION" value="${project.version}"/>
                  </filterset>
                </copy>
                <java classname="org.latentmap.internal.cli.Main" classpathref="maven.runtime.classpath" fork="true"
                    failonerror="true" output="target/staged/catalogue.json" logError="true">
                  <jvmarg value="-Dfile.encoding=UTF-8"/>
                  <arg value="catalogue"/>
                </java>
                <zip destfile="target/latentmap-qgis-${project.version}.zip" level="1">
                  <zipfileset dir="target/staged/qgis"/>
                  <zipfileset file="target/staged/catalogue.json" prefix="latentmap"/>
                  <zipfileset dir="${engine}" prefix="latentmap/lib"/>
                </zip>
                <zip destfile="target/gvSIG-desktop-2.5.1-latentmap-${project.version}-1-testing-all-all-j1_8.gvspkg" level="1">
                  <zipfileset dir="target/staged/gvsig"/>
                  <zipfileset file="target/staged/catalogue.json" prefix="latentmap"/>
                  <zipfileset dir="${engine}" prefix="latentmap/engine"/>
                </zip>
                <copy file="${org.python:jython-standalone:jar}" tofile="target/jython.jar"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
