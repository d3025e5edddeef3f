@echo off
rem Starts FuzzySite, or with "test" runs its checks. It does its own set-up first.
rem No bracketed blocks here: a bracket in an argument or in a path would end them.
setlocal DisableDelayedExpansion
set launcher=python
where py >nul 2>nul
if not errorlevel 1 set launcher=py -3
if not defined PYTHON goto launch
set launcher="%PYTHON:"=%"
:launch
%launcher% "%~dp0launch.py" %*
exit /b %errorlevel%
