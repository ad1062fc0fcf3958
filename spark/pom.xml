<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tapeline</groupId>
    <artifactId>tapeline-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>spark</artifactId>
  <description>Batches, multi-start and sweeps on Apache Spark, with the whole library in one jar</description>

  <dependencies>
    <dependency>
      <groupId>io.tapeline</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
      <exclusions>
        <!-- It would silence Spark's log. -->
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.1.2</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>tapeline-spark</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Else a second build would take the finished jar for its own classes. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <!-- A user's build must not get our versions of the libraries beside Spark's. -->
          <createDependencyReducedPom>true</createDependencyReducedPom>
          <artifactSet>
            <excludes>
              <!-- Its types are part of our API, and every Spark has the same, final version. -->
              <exclude>org.apache.commons:commons-math3</exclude>
              <exclude>org.jspecify:*</exclude>
            </excludes>
          </artifactSet>
          <filters combine.children="append">
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <!-- Classes for later JDKs would keep their old names. -->
                <exclude>META-INF/versions/**</exclude>
              </excludes>
            </filter>
          </filters>
          <!-- JNA cannot be renamed, since its native code names its classes. Spark does not have it. -->
          <relocations>
            <relocation>
              <pattern>com.fasterxml.jackson</pattern>
              <shadedPattern>io.tapeline.shaded.com.fasterxml.jackson</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.objectweb.asm</pattern>
              <shadedPattern>io.tapeline.shaded.org.objectweb.asm</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons.numbers</pattern>
              <shadedPattern>io.tapeline.shaded.org.apache.commons.numbers</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons.csv</pattern>
              <shadedPattern>io.tapeline.shaded.org.apache.commons.csv</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons.io</pattern>
              <shadedPattern>io.tapeline.shaded.org.apache.commons.io</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons.codec</pattern>
              <shadedPattern>io.tapeline.shaded.org.apache.commons.codec</shadedPattern>
            </relocation>
            <relocation>
              <pattern>ch.randelshofer</pattern>
              <shadedPattern>io.tapeline.shaded.ch.randelshofer</shadedPattern>
            </relocation>
            <relocation>
              <pattern>picocli</pattern>
              <shadedPattern>io.tapeline.shaded.picocli</shadedPattern>
            </relocation>
            <relocation>
              <pattern>me.tongfei</pattern>
              <shadedPattern>io.tapeline.shaded.me.tongfei</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.jline</pattern>
              <shadedPattern>io.tapeline.shaded.org.jline</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.java_websocket</pattern>
              <shadedPattern>io.tapeline.shaded.org.java_websocket</shadedPattern>
            </relocation>
          </relocations>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>io.tapeline.spark.SweepJob</mainClass>
              <manifestEntries>
                <Implementation-Version>${project.version}</Implementation-Version>
              </manifestEntries>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots combine.self="override">
                <root>${project.build.testSourceDirectory}</root>
                <root>${project.basedir}/../src/test/java</root>
                <root>${project.basedir}/../examples/src/spark/java</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The tests run on what a cluster has: the finished jar, beside Spark's own Jackson. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
            <configuration>
              <classesDirectory>${project.build.directory}/tapeline-spark.jar</classesDirectory>
              <argLine>${test.arguments} -XX:TieredStopAtLevel=1 --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/java.lang.invoke=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED</argLine>
              <environmentVariables>
                <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
              </environmentVariables>
              <classpathDependencyExcludes>
                <exclude>io.tapeline:*</exclude>
                <exclude>com.fasterxml.jackson.core:*</exclude>
                <exclude>com.fasterxml.jackson.dataformat:jackson-dataformat-toml</exclude>
                <exclude>org.ow2.asm:*</exclude>
                <exclude>info.picocli:*</exclude>
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>com.fasterxml.jackson.core</groupId>
                  <artifactId>jackson-databind</artifactId>
                  <version>2.21.2</version>
                </dependency>
              </additionalClasspathDependencies>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
