@echo off
rem Double-click this file to install or update solarxl. It needs no administrator's rights.
rem It finds a Python, and solarxl\addins\installer does the rest.
setlocal EnableExtensions DisableDelayedExpansion
title Installing solarxl
set "STATUS=1"
set "PYTHON_MANAGER_AUTOMATIC_INSTALL=false"
pushd "%~dp0"
if not exist "solarxl\addins\installer\steps.py" goto still_zipped
echo Installing solarxl. Close Excel and LibreOffice now, if they are open.

call :find_python
if defined FOUND goto install
echo.
echo No suitable Python was found. solarxl needs a 64-bit Python 3.11 or later.
echo A Python from the Microsoft Store does not work.
call winget --version >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto no_python
set "ANSWER=n"
set /p "ANSWER=Do you want to download Python 3.13 now with winget? Type y for yes or n for no, and press Enter: "
if /i not "%ANSWER:~0,1%"=="y" goto no_python
call winget install --exact --id Python.Python.3.13 --source winget --scope user --architecture x64
call :find_python
if not defined FOUND goto no_python

:install
%FOUND% -B -E -s -m solarxl.addins.installer
set "STATUS=%ERRORLEVEL%"
goto end

:still_zipped
echo NOT INSTALLED. This file needs the rest of the download, and cannot run inside a zip file.
echo Right-click the zip file and choose Extract All. Then double-click install.cmd in the new folder.
goto end

:no_python
echo.
echo NOT INSTALLED. You need to install Python first:
echo   1. Go to https://www.python.org/downloads/windows/
echo   2. Find the newest Python 3.13 that has a link "Windows installer (64-bit)". Click that link.
echo   3. Open the downloaded file. Untick "Use admin privileges", and click "Install Now".
echo   4. Double-click install.cmd again.

:end
popd
pause
exit /b %STATUS%

rem Sets FOUND to the command of a suitable Python. The newest may lack packages, so it comes last.
:find_python
set "FOUND="
for %%V in (13 12 11) do call :try_version %%V
set CANDIDATE=py.exe -3
call :try
set CANDIDATE=python.exe
call :try
call :try_version 14
exit /b

:try_version
set CANDIDATE=py.exe -3.%1
call :try
set CANDIDATE="%LOCALAPPDATA%\Programs\Python\Python3%1\python.exe"
call :try
set CANDIDATE="%ProgramFiles%\Python3%1\python.exe"
call :try
exit /b

:try
if defined FOUND exit /b
%CANDIDATE% -I -c "import ensurepip, sys, sysconfig, venv; assert sys.version_info[:2] >= (3, 11) and sysconfig.get_platform() == 'win-amd64' and not sysconfig.get_config_var('Py_GIL_DISABLED') and 'windowsapps' not in sys.base_prefix.lower()" >nul 2>&1 <nul
if "%ERRORLEVEL%"=="0" set FOUND=%CANDIDATE%
exit /b
