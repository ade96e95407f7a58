; The installer. build.py defines VERSION, SETUP, FILES, ARTWORK and SIZE_KB.

; Debian's NSIS has 64-bit parts, which are all that 64-bit Wine can run. NSIS for Windows has only 32-bit ones.
!ifndef TARGET
  !if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    !define TARGET amd64-unicode
  !else
    !define TARGET x86-unicode
  !endif
!endif
Target ${TARGET}
SetCompressor /SOLID lzma
SetCompressorDictSize 32
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include WordFunc.nsh
!include x64.nsh
!include "${FILES}"

!define WINDOW "$INSTDIR\hydrorisk-gui.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\HydroRisk"
!define CLASSES "Software\Classes"
!define PROJECT_CLASS "HydroRisk.Project"

; Exit statuses, beside NSIS's own 1 (cancelled) and 2 (a file could not be written).
!define EXIT_RUNNING 3
!define EXIT_CANNOT_WRITE 4
!define EXIT_OLD_WINDOWS 5
!define EXIT_NOT_REMOVED 6

Name "HydroRisk"
OutFile "${SETUP}"
BrandingText "HydroRisk ${VERSION}"
; Only names the subfolder that Browse appends. .onInit chooses the default folder.
!define UNCHOSEN "$TEMP\unchosen\HydroRisk"
InstallDir "${UNCHOSEN}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "HydroRisk"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "HydroRisk Setup"
VIAddVersionKey /LANG=0 CompanyName "HydroRisk"
VIAddVersionKey /LANG=0 LegalCopyright "The HydroRisk authors"

!define MUI_ICON "${ARTWORK}\hydrorisk.ico"
!define MUI_UNICON "${ARTWORK}\hydrorisk.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${ARTWORK}\welcome.bmp"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "HydroRisk"
!define MUI_LANGDLL_INFO "Choose a language.$\r$\nОберіть мову."

!define MUI_WELCOMEPAGE_TITLE "HydroRisk ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!insertmacro MUI_PAGE_WELCOME
!define MUI_DIRECTORYPAGE_TEXT_TOP "$(WhichFolder)"
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE RequireWritableFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(Finished)"
!define MUI_FINISHPAGE_TEXT "$(WhereToFind)"
!define MUI_FINISHPAGE_BUTTON "$(Finish)"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_NOREBOOTSUPPORT
!insertmacro MUI_PAGE_FINISH

!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(WhatIsKept)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Ukrainian
!insertmacro MUI_RESERVEFILE_LANGDLL
ReserveFile /plugin System.dll
ReserveFile /plugin UserInfo.dll
!include texts.nsh

Var AllUsers
Var ChosenLanguage

!macro Fail status text
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${status}
  Quit
!macroend

!macro ServeAllUsers
  UserInfo::GetAccountType
  Pop $0
  ${If} $0 != "Admin"
    !insertmacro Fail ${EXIT_CANNOT_WRITE} "${NEEDS_ADMINISTRATOR}"
  ${EndIf}
  SetShellVarContext all
  StrCpy $AllUsers 1
!macroend

; Windows lets nobody write to a running program. Nothing is closed by force: it may hold unsaved work.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillRunning)" /SD IDCANCEL IDRETRY`
      SetErrorLevel ${EXIT_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  SetRegView 64
  ${GetParameters} $R0
  ${GetOptions} $R0 "/LANG=" $ChosenLanguage
  ${If} $ChosenLanguage == "uk"
    StrCpy $LANGUAGE ${LANG_UKRAINIAN}
  ${ElseIf} $ChosenLanguage == "en"
    StrCpy $LANGUAGE ${LANG_ENGLISH}
  ${ElseIf} ${Silent}
    StrCpy $ChosenLanguage ""
  ${Else}
    !insertmacro MUI_LANGDLL_DISPLAY
    StrCpy $ChosenLanguage "en"
    ${IfThen} $LANGUAGE = ${LANG_UKRAINIAN} ${|} StrCpy $ChosenLanguage "uk" ${|}
  ${EndIf}

  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} 17763
    !insertmacro Fail ${EXIT_OLD_WINDOWS} "${NEEDS_WINDOWS_10}"
  ${EndIf}

  StrCpy $R1 "$LOCALAPPDATA\Programs\HydroRisk"
  ClearErrors
  ${GetOptions} $R0 "/ALLUSERS" $0
  ${IfNot} ${Errors}
    !insertmacro ServeAllUsers
    StrCpy $R1 "$PROGRAMFILES64\HydroRisk"
  ${EndIf}
  ${If} $INSTDIR == "${UNCHOSEN}"
    ; NSIS ignores a /D that is quoted or names no drive, and would install somewhere else.
    System::Call "kernel32::GetCommandLineW() w .r0"
    ClearErrors
    ${WordFind} $0 "/D=" "E+1{" $0
    ${IfNot} ${Errors}
    ${AndIf} ${Silent}
      SetErrorLevel ${EXIT_CANNOT_WRITE}
      Quit
    ${EndIf}
    ReadRegStr $INSTDIR SHCTX "${UNINSTALL_KEY}" InstallLocation
    ${IfThen} $INSTDIR == "" ${|} StrCpy $INSTDIR $R1 ${|}
  ${EndIf}
FunctionEnd

Function RequireWritableFolder
  ClearErrors
  CreateDirectory $INSTDIR
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    MessageBox MB_OK|MB_ICONEXCLAMATION "$(CannotWrite)" /SD IDOK
    SetErrorLevel ${EXIT_CANNOT_WRITE}
    Abort
  ${EndIf}
  Delete $0
  RMDir $INSTDIR
  SetErrorLevel -1
FunctionEnd

; Removes the version in the folder $R0, if there is one. Only its own uninstaller knows its files.
Function RemoveVersion
  ${If} $R0 == ""
  ${OrIfNot} ${FileExists} "$R0\uninstall-hydrorisk.exe"
    Return
  ${EndIf}
  !insertmacro RequireClosed "$R0\hydrorisk-gui.exe"
  !insertmacro RequireClosed "$R0\hydrorisk.exe"
  DetailPrint "$(RemovingOld)"
  ClearErrors
  ExecWait '"$R0\uninstall-hydrorisk.exe" /S _?=$R0' $0
  ${If} ${Errors}
  ${OrIf} $0 <> 0
    !insertmacro Fail ${EXIT_NOT_REMOVED} "$(OldNotRemoved)"
  ${EndIf}
  Delete "$R0\uninstall-hydrorisk.exe"
  RMDir $R0
FunctionEnd

Section
  Call RequireWritableFolder
  ReadRegStr $R0 SHCTX "${UNINSTALL_KEY}" InstallLocation
  Call RemoveVersion
  StrCpy $R0 $INSTDIR
  Call RemoveVersion

  ; The uninstaller comes first, so that an installation that stops half-way can be removed too.
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall-hydrorisk.exe"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayName "HydroRisk"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayIcon "${WINDOW},0"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" Publisher "HydroRisk"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" InstallLocation $INSTDIR
  WriteRegStr SHCTX "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall-hydrorisk.exe"'
  WriteRegStr SHCTX "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall-hydrorisk.exe" /S'
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" Language $LANGUAGE
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoRepair 1

  !insertmacro InstallFiles

  WriteRegStr SHCTX "${CLASSES}\.hrisk" "" "${PROJECT_CLASS}"
  WriteRegStr SHCTX "${CLASSES}\${PROJECT_CLASS}" "" "$(ProjectFile)"
  WriteRegStr SHCTX "${CLASSES}\${PROJECT_CLASS}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr SHCTX "${CLASSES}\${PROJECT_CLASS}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro AnnounceFileTypes

  ; The shortcuts start in Documents, so that nobody is led to save projects among the program's files.
  SetOutPath $DOCUMENTS
  CreateShortcut "$SMPROGRAMS\HydroRisk.lnk" "${WINDOW}" "" "" "" "" "" "$(Purpose)"
  CreateShortcut "$SMPROGRAMS\$(CommandLine).lnk" "$INSTDIR\hydrorisk-prompt.cmd" "" "$INSTDIR\hydrorisk.exe" 0
  WriteRegStr SHCTX "${UNINSTALL_KEY}" StartMenu $SMPROGRAMS
  WriteRegStr SHCTX "${UNINSTALL_KEY}" CommandLineShortcut "$(CommandLine).lnk"

  ; A new user's window speaks the language that they chose here.
  ${If} $ChosenLanguage != ""
  ${AndIf} $AllUsers != 1
  ${AndIfNot} ${FileExists} "$LOCALAPPDATA\HydroRisk\settings.ini"
    CreateDirectory "$LOCALAPPDATA\HydroRisk"
    WriteINIStr "$LOCALAPPDATA\HydroRisk\settings.ini" General language $ChosenLanguage
  ${EndIf}
SectionEnd

Function un.onInit
  SetRegView 64
  ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
  ${If} $0 == $INSTDIR
    !insertmacro ServeAllUsers
  ${EndIf}
  ReadRegDWORD $0 SHCTX "${UNINSTALL_KEY}" Language
  ${IfThen} $0 != "" ${|} StrCpy $LANGUAGE $0 ${|}
FunctionEnd

; The entries may belong to another copy, if this folder was copied or moved by hand.
!macro RemoveEntries root user
  ReadRegStr $0 ${root} "${user}${UNINSTALL_KEY}" InstallLocation
  ${If} $0 == $INSTDIR
    ReadRegStr $1 ${root} "${user}${UNINSTALL_KEY}" StartMenu
    ReadRegStr $0 ${root} "${user}${UNINSTALL_KEY}" CommandLineShortcut
    Delete "$1\$0"
    Delete "$1\HydroRisk.lnk"
    ReadRegStr $0 ${root} "${user}${CLASSES}\.hrisk" ""
    ${If} $0 == "${PROJECT_CLASS}"
      DeleteRegKey ${root} "${user}${CLASSES}\.hrisk"
    ${EndIf}
    DeleteRegKey ${root} "${user}${CLASSES}\${PROJECT_CLASS}"
    DeleteRegKey ${root} "${user}${UNINSTALL_KEY}"
    !insertmacro AnnounceFileTypes
  ${EndIf}
!macroend

Section Uninstall
  !insertmacro RequireClosed "$INSTDIR\hydrorisk-gui.exe"
  !insertmacro RequireClosed "$INSTDIR\hydrorisk.exe"
  !insertmacro RemoveFiles
  Delete "$INSTDIR\uninstall-hydrorisk.exe"
  SetOutPath $TEMP
  RMDir $INSTDIR

  !insertmacro RemoveEntries SHCTX ""
  ; Settings may start this under an administrator's account. The owner's entries are then not in HKCU.
  StrCpy $R0 0
  ${Do}
    EnumRegKey $R1 HKU "" $R0
    ${IfThen} $R1 == "" ${|} ${Break} ${|}
    !insertmacro RemoveEntries HKU "$R1\"
    IntOp $R0 $R0 + 1
  ${Loop}
SectionEnd
