<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.latentmap</groupId>
    <artifactId>latentmap-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>latentmap-engine</artifactId>
  <description>The public Java API, and behind it each family of models, from its inputs to its layers, report and saved fit.</description>

  <properties>
    <argLine>${shortRun}</argLine>
    <concurrentTestClasses>true</concurrentTestClasses>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-data</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-sld-styles</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-report</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-test-data</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
  </build>

  <profiles>
    <!-- The sources and the Javadoc of the public API, which `mvn install` puts beside the jar. -Dlint checks the Javadoc. -->
    <profile>
      <id>api-documentation</id>
      <activation>
        <property>
          <name>lint</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
                <configuration>
                  <includes>
                    <include>org/latentmap/api/**</include>
                  </includes>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>jar</goal>
                </goals>
                <configuration>
                  <sourceFileIncludes>
                    <sourceFileInclude>org/latentmap/api/*.java</sourceFileInclude>
                  </sourceFileIncludes>
                  <doclint>all,-missing</doclint>
                  <detectOfflineLinks>false</detectOfflineLinks>
                  <quiet>true</quiet>
                  <additionalJOption>-J-XX:TieredStopAtLevel=1</additionalJOption>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
