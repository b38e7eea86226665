<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.latentmap</groupId>
    <artifactId>latentmap-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>latentmap-app</artifactId>
  <description>The command line and the zip that users download.</description>

  <properties>
    <concurrentTestClasses>true</concurrentTestClasses>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-wps-server</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-test-data</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jvnet.ogc</groupId>
      <artifactId>ogc-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hisrc.w3c</groupId>
      <artifactId>w3c-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <finalName>latentmap-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <descriptors>
                <descriptor>src/assembly/distribution.xml</descriptor>
              </descriptors>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- A short run leaves the classes that it loaded, ready for this JVM to map. A failure costs only that second. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>archive-classes</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="home" location="${project.build.directory}/latentmap-${project.version}/latentmap"/>
                <delete file="${home}/classes.jsa" quiet="true"/>
                <exec executable="${home}/latentmap" osfamily="unix" failifexecutionfails="false" dir="${home}"
                      output="${project.build.directory}/archive-classes.log" logError="false">
                  <env key="JAVA_OPTS" value="-XX:ArchiveClassesAtExit=classes.jsa"/>
                  <arg line="map test-data/example/survey.csv"/>
                  <arg line="--model test-data/example/model.json --warmup 10 --draws 10 --cell 200"/>
                  <arg line="--portable EPSG:3857 --out ../../archive-classes"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
