' The W calls take any path. VBA's own, and xlwings' DLL, know only the system's code page.
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal file As LongPtr) As LongPtr
Private Declare PtrSafe Function GetFileAttributesW Lib "kernel32" (ByVal file As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal size As Long, ByVal folder As LongPtr) As Long
Private Const NO_SUCH_FILE As Long = -1
Private Const END_SERVER As Long = -1
Private Const START_SERVER As Long = 1
Private startCount As Long

'--- procedures
' Only the user's own settings count: never a workbook's sheet, or a file beside it. VBA cannot
' open them in a profile whose name is outside the code page, so the add-in knows its Python too.
Private Function GetConfig(configKey As String) As String
    Dim found As String
    GetConfigFromFile GetConfigFilePath(), configKey, found
    If found = "" Then found = BuildingPython()
    GetConfig = found
End Function

' -P keeps the current folder off the import path. The DLL fills in $(CLSID).
Private Function XLPyCommand() As String
    XLPyCommand = """" & GetConfig("INTERPRETER_WIN") & """ -P -E -c " & _
        """from solarxl.addins.server import serve; serve('$(CLSID)')"""
End Function

Private Function NewServer() As Object
    Dim python As String, folder As String, previous As String, commandLine As String
    Dim ignored As Variant, answer As Variant, status As Long
    python = GetConfig("INTERPRETER_WIN")
    If GetFileAttributesW(StrPtr(python)) = NO_SUCH_FILE Then Fail "The file " & python & " was not found."
    folder = ParentFolder(python)
    If Not LoadsFrom(folder) Then
        If Not LoadsFrom(ParentFolder(folder)) Then Fail XLPyDLLName & " is not in " & folder & " or in the folder above it."
    End If
    commandLine = XLPyCommand()
    If Not IsPlain(folder) Then commandLine = Replace(commandLine, folder, ".", 1, 1)

    ' The DLL keeps a server for each command, and does not always see that it has ended. A number
    ' at the end, which Python ignores, makes each start a new one.
    XLPyDLLActivateAuto ignored, commandLine & " " & startCount, END_SERVER
    startCount = startCount + 1

    ' Python holds the folder that it starts in, so that must not be one of the user's.
    previous = CurrentFolder()
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then Fail "The folder " & folder & " cannot be opened."
    status = XLPyDLLActivateAuto(answer, commandLine & " " & startCount, START_SERVER)
    SetCurrentDirectoryW StrPtr(previous)
    If status <> 0 Then Fail answer
    Set NewServer = answer
End Function

Private Sub Fail(ByVal cause As String)
    Err.Raise 1000, Description:=cause
End Sub

Private Function LoadsFrom(ByVal folder As String) As Boolean
    Dim file As String
    file = folder & "\" & XLPyDLLName
    LoadsFrom = LoadLibraryW(StrPtr(file)) <> 0
End Function

' The DLL garbles letters beyond the code page, and takes $( for one of its own fields.
Private Function IsPlain(ByVal folder As String) As Boolean
    IsPlain = Not (folder Like "*[! -~]*") And InStr(folder, "$(") = 0
End Function

Private Function CurrentFolder() As String
    Dim folder As String, length As Long
    folder = Space$(32767)
    length = GetCurrentDirectoryW(Len(folder), StrPtr(folder))
    CurrentFolder = Left$(folder, length)
End Function
