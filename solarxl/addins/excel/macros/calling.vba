Private pythonServer As Object
Private startFailure As String
Private nextStart As Date
Private hasWarned As Boolean

'--- procedures
' Every worksheet function comes here. It raises no error, whose description might be lost on
' leaving this class. A cell gets an error value, since SUM and AVERAGE would pass over a text.
Public Function CallUDF(ByVal moduleName As String, ByVal udf As String, ByVal arguments As Variant) As Variant
    Dim result As Variant, cause As String
    If CountsFrom1904() Then moduleName = "solarxl.addins.udfs_1904"
    cause = FailureOf(moduleName, udf, arguments, result)
    If cause = "" Then
        CallUDF = WithErrorValues(result)
    ElseIf udf = "SOLARXL_ERRORS" Then
        CallUDF = cause
    Else
        CallUDF = CVErr(xlErrValue)
    End If
End Function

' A date that a formula works out arrives as a bare number, in its workbook's date system.
Private Function CountsFrom1904() As Boolean
    On Error GoTo notFromACell
    CountsFrom1904 = Application.Caller.Worksheet.Parent.Date1904
notFromACell:
End Function

' Gives the cause of a failure, or "".
Private Function FailureOf(moduleName As String, udf As String, arguments As Variant, result As Variant) As String
    Dim cause As String
    cause = Attempt(moduleName, udf, arguments, result)
    If cause <> "" And Not pythonServer Is Nothing Then
        If Silence() <> "" Then cause = AttemptAfresh(moduleName, udf, arguments, result)
    End If
    FailureOf = cause
End Function

' The brackets pass by value, as xlwings' own wrappers do. No workbook is passed, since xlwings
' would look in it for code.
Private Function Attempt(moduleName As String, udf As String, arguments As Variant, result As Variant) As String
    If pythonServer Is Nothing And Now >= nextStart Then StartServer
    If pythonServer Is Nothing Then
        Attempt = startFailure
        Exit Function
    End If
    On Error GoTo failed
    result = pythonServer.CallUDF((moduleName), (udf), (arguments))
    Exit Function
failed:
    Attempt = Told(Err.Number, Err.Description)
End Function

' Python has ended, so it is started again. If it ends at once again, it is left for a while.
Private Function AttemptAfresh(moduleName As String, udf As String, arguments As Variant, result As Variant) As String
    Dim began As Date, cause As String
    began = Now
    Set pythonServer = Nothing
    cause = Attempt(moduleName, udf, arguments, result)
    If cause <> "" And Not pythonServer Is Nothing Then
        If Silence() <> "" Then GiveUp "Python stopped while it was calculating " & udf & ".", began
    End If
    AttemptAfresh = cause
End Function

Private Sub StartServer()
    Dim began As Date, cause As String
    began = Now
    cause = Launch()
    If cause = "" Then cause = Silence()
    If cause <> "" Then GiveUp cause, began
End Sub

Private Function Launch() As String
    On Error GoTo failed
    Set pythonServer = NewServer()
    Exit Function
failed:
    Launch = Told(Err.Number, Err.Description)
End Function

' Why Python does not answer with solarxl loaded, or "" if it does.
Private Function Silence() As String
    On Error GoTo failed
    pythonServer.Module "solarxl.udfs"
    Exit Function
failed:
    Silence = Told(Err.Number, Err.Description)
End Function

' A traceback is long, and ends with its cause.
Private Function Told(ByVal number As Long, ByVal description As String) As String
    Told = Right$(description, 500)
    If Told = "" Then Told = "Error " & number & "."
End Function

' A failed start can take the DLL two minutes. Other cells get its cause at once, for ten seconds
' and ten times as long as it took.
Private Sub GiveUp(ByVal cause As String, ByVal began As Date)
    Set pythonServer = Nothing
    nextStart = DateAdd("s", 10 + 10 * DateDiff("s", began, Now), Now)
    startFailure = "solarxl cannot connect to Python. " & cause & vbLf & _
        "Close Excel and double-click install.cmd again, or run 'solarxl doctor'."
    If hasWarned Then Exit Sub
    hasWarned = True
    ' No dialog may hold up an Excel that another program drives.
    If Application.UserControl And Application.DisplayAlerts Then MsgBox startFailure, vbExclamation, "solarxl"
End Sub
