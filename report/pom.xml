<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.latentmap</groupId>
    <artifactId>latentmap-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>latentmap-report</artifactId>
  <description>The self-contained HTML report.</description>

  <dependencies>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.latentmap</groupId>
      <artifactId>latentmap-sld-styles</artifactId>
    </dependency>
    <dependency>
      <groupId>com.samskivert</groupId>
      <artifactId>jmustache</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>leaflet</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
