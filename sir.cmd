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
rem Both caches are keyed on the content of our jars, whose manifest names the version of every library.
rem Dates count too, for Java refuses an archive over those.
set key=
for %%j in ("%jar%") do for %%f in ("%%~dpjsir*.jar") do (
    set "hashed=%%~ff"
    call :hash
)
for %%f in (java.exe) do set "found=%%~$PATH:f"
if defined JAVA_HOME set "found=%java%"
set dates=
for %%f in ("%found%" "%jar%") do call set "dates=%%dates%% %%~tf"
set caches=
if not defined key goto collector
for /f "tokens=1-10 delims=/.-:APM " %%a in ("%dates%") do set "key=%key%%%a%%b%%c%%d%%e%%f%%g%%h%%i%%j"
set caches="-Dsir.cache=%SIR_CACHE%" "-Dsir.build=%key%"

rem Java refuses to start with two collectors or two archives, so the user's choice replaces ours.
call :chosen "Xshare: SharedArchiveFile XX:AOT" && goto collector
set "archive=%SIR_CACHE%\sir-classes-%key%.jsa"
set caches=%caches% "-Dsir.archive=%archive%"
if exist "%archive%" set caches=%caches% -XX:+VerifySharedSpaces "-XX:SharedArchiveFile=%archive%"

:collector
set collector=-XX:+UseParallelGC
call :chosen "UseSerialGC UseParallelGC UseG1GC UseZGC UseShenandoahGC UseEpsilonGC @ VMOptionsFile XX:Flags" && set "collector="
rem Start-up makes much code warm that is never used again, so Java is to wait longer before it compiles a method.
set compiler=-XX:Tier3InvocationThreshold=1000 -XX:Tier3MinInvocationThreshold=300 -XX:Tier3CompileThreshold=6000
set compiler=%compiler% -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=1500
set compiler=%compiler% -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=200000
"%java%" %collector% %compiler% -Xlog:disable -Dfile.encoding=UTF-8 %SIR_JAVA_OPTS% %caches% -jar "%jar%" %*
exit /b %errorlevel%

rem Adds the first digits of a file's hash to the key.
:hash
set digits=
for /f "skip=1 delims=" %%h in ('certutil -hashfile "%hashed%" SHA256 2^>nul') do if not defined digits set "digits=%%h"
if not defined digits exit /b
set "digits=%digits: =%"
if /i not "%digits:~0,8%"=="CertUtil" set "key=%key%%digits:~0,12%"
exit /b

rem Succeeds if the user's options for Java hold one of these words.
:chosen
if not defined SIR_JAVA_OPTS if not defined JAVA_TOOL_OPTIONS if not defined JDK_JAVA_OPTIONS if not defined _JAVA_OPTIONS exit /b 1
set | findstr /b /i "SIR_JAVA_OPTS= JAVA_TOOL_OPTIONS= JDK_JAVA_OPTIONS= _JAVA_OPTIONS=" | findstr /l %1 >nul
exit /b %errorlevel%

:nojava
echo sir: Java was not found. Install Java 17 or newer, or set JAVA_HOME. 1>&2
exit /b 1
