<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tapeline</groupId>
    <artifactId>tapeline-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>examples</artifactId>
  <description>The programs shown in the manual, run as tests</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <kotlin.version>2.4.21</kotlin.version>
    <!-- Else the compiler's daemon would outlive the build. -->
    <kotlin.compiler.daemon>false</kotlin.compiler.daemon>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tapeline</groupId>
      <artifactId>mpc-nonlinear</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
      <version>${kotlin.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- What a user's build needs for operators. Nothing of Manifold is needed at run time. -->
          <execution>
            <id>manifold</id>
            <phase>process-classes</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/manifold/java</root>
              </compileSourceRoots>
              <compilerArgs combine.self="override">
                <arg>-Xplugin:Manifold no-bootstrap</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>systems.manifold</groupId>
                  <artifactId>manifold-ext</artifactId>
                  <version>2025.1.27</version>
                </path>
              </annotationProcessorPaths>
              <!-- Manifold patches the compiler that it runs in. -->
              <fork>true</fork>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.jetbrains.kotlin</groupId>
        <artifactId>kotlin-maven-plugin</artifactId>
        <version>${kotlin.version}</version>
        <executions>
          <execution>
            <phase>process-classes</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <sourceDirs>src/main/kotlin</sourceDirs>
              <jvmTarget>17</jvmTarget>
              <args>-Werror</args>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
