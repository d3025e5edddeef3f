; A per-user installer. build_spec/release/installer.py gives it VERSION, PROGRAM, BUNDLE, CONTENTS, ICON,
; OUTPUT and TARGET.
Target ${TARGET}
!include MUI2.nsh
!include LogicLib.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\FuzzySite"
!define CLASSES "Software\Classes"
!define FILE_TYPE "FuzzySite.Project"
!define STAGING "$INSTDIR\Setup.part"
!define EXIT_OPEN 2
!define EXIT_NOT_WRITTEN 5
!define ERROR_SHARING_VIOLATION 32
; Defines the macros EachFile and EachFolder, which apply a macro to all that the bundle holds.
!include "${CONTENTS}"

Name "FuzzySite"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\FuzzySite"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
SetCompressor /SOLID lzma
BrandingText "FuzzySite ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "FuzzySite"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "FuzzySite Setup"
VIAddVersionKey "LegalCopyright" "See THIRD-PARTY-NOTICES.txt"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${PROGRAM}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

!macro Fail CODE TEXT
  MessageBox MB_OK|MB_ICONSTOP "${TEXT}" /SD IDOK
  SetErrorLevel ${CODE}
  Abort "${TEXT}"
!macroend

; Windows lets nobody write to a program that is running, and tells that apart from a denial.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    StrCpy $0 "${FILE}"
    ; For writing, shared with all, and only if it exists.
    System::Call "kernel32::CreateFileW(w r0, i 0x40000000, i 7, p 0, i 3, i 0, p 0) i .r2 ?e"
    Pop $3
    ${If} $2 <> -1
      System::Call "kernel32::CloseHandle(p r2)"
      ${Break}
    ${ElseIf} $3 <> ${ERROR_SHARING_VIOLATION}
      !insertmacro Fail ${EXIT_NOT_WRITTEN} "Windows does not allow $0 to be changed (error $3). \
        It may be read-only, or belong to an administrator. Nothing was changed."
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "FuzzySite is open. Save your work, close it and press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel ${EXIT_OPEN}
      Abort "FuzzySite is still open. Nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

!macro RequireClosed FOLDER
  !insertmacro WaitUntilClosed "${FOLDER}\${PROGRAM}"
  !insertmacro WaitUntilClosed "${FOLDER}\fuzzysite.exe"
!macroend

!macro RefreshExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro MakeFolder NAME
  CreateDirectory "$INSTDIR\${NAME}"
!macroend

!macro RemoveFolder NAME
  RMDir "$INSTDIR\${NAME}"
!macroend

!macro RemoveFile NAME
  Delete "$INSTDIR\${NAME}"
!macroend

!macro PlaceFile NAME
  StrCpy $0 "${NAME}"
  Call PlaceFile
!macroend

; Moves the file $0 into place. A virus scanner may hold a new file for a while.
Function PlaceFile
  ${For} $2 1 100
    Delete "$INSTDIR\$0"
    ClearErrors
    Rename "${STAGING}\$0" "$INSTDIR\$0"
    ${IfNot} ${Errors}
      Return
    ${EndIf}
    Sleep 200
  ${Next}
  !insertmacro Fail ${EXIT_NOT_WRITTEN} "$INSTDIR\$0 could not be written. Restart Windows and run Setup again."
FunctionEnd

Function RemoveStaging
  SetOutPath "$TEMP" ; Windows does not remove the current folder
  RMDir /r "${STAGING}"
FunctionEnd

Function .onInstFailed
  Call RemoveStaging
  GetErrorLevel $0
  ${If} $0 = -1 ; a file could not be unpacked
    SetErrorLevel ${EXIT_NOT_WRITTEN}
  ${EndIf}
FunctionEnd

Section
  ReadRegStr $1 HKCU "${LISTING}" "InstallLocation"
  ${If} $1 != ""
    !insertmacro RequireClosed "$1"
  ${EndIf}
  !insertmacro RequireClosed "$INSTDIR"

  ; The earlier version stays until the whole new one is on the disk.
  Call RemoveStaging
  ClearErrors
  CreateDirectory "${STAGING}"
  ${If} ${Errors}
    !insertmacro Fail ${EXIT_NOT_WRITTEN} "Setup cannot write in $INSTDIR. Choose another folder. Nothing was changed."
  ${EndIf}
  SetOutPath "${STAGING}"
  File /r "${BUNDLE}\*"

  ; Its own uninstaller knows its files, so that none of them is left over.
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\Uninstall.exe"
    !insertmacro RequireClosed "$1" ; it may have been started meanwhile
    ExecWait '"$1\Uninstall.exe" /S _?=$1'
    Delete "$1\Uninstall.exe"
    RMDir "$1"
  ${EndIf}

  !insertmacro EachFolder MakeFolder
  !insertmacro EachFile PlaceFile
  Call RemoveStaging
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\FuzzySite.lnk" "$INSTDIR\${PROGRAM}"

  WriteRegStr HKCU "${CLASSES}\.fuzzysite" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "FuzzySite project"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\${PROGRAM},0"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\${PROGRAM}" "%1"'
  !insertmacro RefreshExplorer

  WriteRegStr HKCU "${LISTING}" "DisplayName" "FuzzySite"
  WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTING}" "DisplayIcon" "$INSTDIR\${PROGRAM},0"
  WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" "QuietUninstallString" '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
  !insertmacro RequireClosed "$INSTDIR"
  !insertmacro EachFile RemoveFile
  !insertmacro EachFolder RemoveFolder ; only if it is empty, so that a planner's own files stay
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\FuzzySite.lnk"

  ReadRegStr $0 HKCU "${CLASSES}\.fuzzysite" ""
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.fuzzysite"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro RefreshExplorer
SectionEnd
