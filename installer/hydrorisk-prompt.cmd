@echo off
rem Opens a command prompt that knows the hydrorisk command, and leaves the system's PATH alone.
set "PATH=%~dp0;%PATH%"
cd /d "%USERPROFILE%"
hydrorisk --help
"%ComSpec%" /k
