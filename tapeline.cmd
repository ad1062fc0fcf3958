@echo off
rem Builds the command-line jar when it is missing, then runs it. After changing the source, delete the jar.
setlocal
set "module=cli"
set "jar=%~dp0cli\target\tapeline.jar"
if "%~1"=="ros1" set "module=ros"
if "%~1"=="ros2" set "module=ros"
if "%module%"=="ros" set "jar=%~dp0ros\target\tapeline-ros.jar"
if exist "%jar%" goto run
echo tapeline: building its jar; the first time, Maven also fetches its dependencies 1>&2
pushd "%~dp0"
call mvn -B -q -pl %module% -am -Dmaven.test.skip=true package 1>&2
popd
if exist "%jar%" goto run
echo tapeline: the build failed; it needs JDK 17 or later and Maven 1>&2
exit /b 2

:run
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" "-Dtapeline.ipopt=%TAPELINE_IPOPT%" %TAPELINE_JAVA_OPTS% -jar "%jar%" %*
exit /b %errorlevel%
