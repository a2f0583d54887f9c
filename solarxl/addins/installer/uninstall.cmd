@echo off
rem Removes all that install.cmd made. Only LibreOffice's part needs Python, which may be gone.
setlocal EnableExtensions DisableDelayedExpansion
title Removing solarxl
set "FOLDER=%~dp0"
set "FOLDER=%FOLDER:~0,-1%"
if /i not "%FOLDER:~-8%"=="\solarxl" goto misplaced
if not exist "%FOLDER%\in-use" goto misplaced
cd /d "%SystemRoot%"

rem Windows refuses to rename a folder that a program runs from, so nothing is half removed.
if not exist "%FOLDER%\environments" goto excel
ren "%FOLDER%\environments" environments.free >nul 2>&1
if exist "%FOLDER%\environments" goto in_use
ren "%FOLDER%\environments.free" environments

:excel
if not exist "%FOLDER%\in-use\excel" goto libreoffice
set "ADDIN=%APPDATA%\Microsoft\Excel\XLSTART\solarxl.xlam"
del /q "%ADDIN%" >nul 2>&1
if exist "%ADDIN%" goto in_use
del /q "%USERPROFILE%\.solarxl\solarxl.conf" >nul 2>&1
rd "%USERPROFILE%\.solarxl" >nul 2>&1

:libreoffice
if not exist "%FOLDER%\in-use\libreoffice" goto environments
"%FOLDER%\solarxl.exe" addin remove --host libreoffice
if errorlevel 1 echo If LibreOffice still lists solarxl under Tools, Extensions, remove it there.
del /q "%FOLDER%\in-use\libreoffice"

:environments
rd /s /q "%FOLDER%\environments" >nul 2>&1
if exist "%FOLDER%\environments" goto in_use
rd /s /q "%FOLDER%\in-use"
del /q "%FOLDER%\solarxl.exe" "%FOLDER%\installing" >nul 2>&1
reg delete HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\solarxl /f >nul 2>&1
echo solarxl has been removed. Your workbooks and Python were not changed.
rem This file goes too, so the rest is one line. The folder stays if the user keeps files in it.
del /q "%FOLDER%\uninstall.cmd" & rd "%FOLDER%" >nul 2>&1 & pause & exit /b 0

:in_use
echo NOT REMOVED. solarxl is in use. Close Excel and LibreOffice. Then uninstall solarxl again.
pause
exit /b 1

:misplaced
echo To remove solarxl, go to Settings, Apps, Installed apps.
pause
exit /b 1
