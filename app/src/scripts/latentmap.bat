@echo off
rem Runs latentmap from the folder that holds this script. JAVA_OPTS goes to the JVM.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
    echo Error: Java was not found. Install Java 17 or later, and put it on PATH or set JAVA_HOME. 1>&2
    exit /b 1
)
"%JAVA%" "@%~dp0lib\jvm.options" %JAVA_OPTS% -cp "%~dp0lib\*" org.latentmap.internal.cli.Main %*
exit /b %ERRORLEVEL%
