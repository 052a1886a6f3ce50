@echo off
rem Starts SIR Workbench, from an installation (bin\sir.cmd) or from a checkout, which it builds when needed.
rem JAVA_HOME chooses the Java; SIR_JAVA_OPTS adds options for it; SIR_CACHE moves the cache.
setlocal
set "home=%~dp0"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if not defined JAVA_HOME where /q java || goto nojava
if defined JAVA_HOME if not exist "%java%" goto nojava

set "jar=%home%..\lib\sir.jar"
if not exist "%home%pom.xml" goto run
set "jar=%home%dsl\target\launcher\lib\sir.jar"
if not exist "%jar%" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:home; $built = (Get-Item -LiteralPath $env:jar).LastWriteTime; exit @(Get-ChildItem pom.xml, runtime\src\main, dsl\src\main, scripts, docs -Recurse -File -Exclude *.png, *.html | Where-Object LastWriteTime -gt $built).Count"
if not errorlevel 1 goto run

:build
echo sir: building; the first time this takes a minute or two 1>&2
call mvn -B -q -Dlauncher -Dmaven.jar.forceCreation -f "%home%pom.xml" package 1>&2
if errorlevel 1 (
    echo sir: the build failed. It needs Maven 3.8 or newer. 1>&2
    exit /b 1
)

:run
if not defined SIR_CACHE set "SIR_CACHE=%LOCALAPPDATA%\sir-workbench"
for %%f in ("%jar%") do set "key=%%~zf"
for %%f in (java.exe) do set "found=%%~$PATH:f"
if defined JAVA_HOME set "found=%java%"
for %%f in ("%found%" "%jar%") do call set "key=%%key%%-%%~tf"
set "key=%key::=%"
set "key=%key:/=%"
set "archive=%SIR_CACHE%\%key: =%.jsa"
set share=
if exist "%archive%" set share="-XX:SharedArchiveFile=%archive%"
"%java%" -XX:+UseParallelGC -Xlog:disable -Dfile.encoding=UTF-8 %share% "-Dsir.cache=%SIR_CACHE%" "-Dsir.archive=%archive%" %SIR_JAVA_OPTS% -jar "%jar%" %*
exit /b %errorlevel%

:nojava
echo sir: Java was not found. Install Java 17 or newer, or set JAVA_HOME. 1>&2
exit /b 1
