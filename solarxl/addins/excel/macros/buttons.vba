'--- procedures
' Python starts the item in a process of its own, which finds this Excel by a workbook's window.
Public Sub StartMenuItem(ByVal item As String)
    Dim result As Variant, cause As String, wasWarned As Boolean
    If Not Application.ActiveProtectedViewWindow Is Nothing Then
        MsgBox "This workbook is in Protected View, so solarxl cannot read it. " & _
            "If you trust the file, click Enable Editing and try again.", vbExclamation, "solarxl"
        Exit Sub
    End If
    If Application.ActiveWindow Is Nothing Then Application.Workbooks.Add
    Application.StatusBar = "solarxl: starting..."
    wasWarned = hasWarned
    nextStart = Now ' the user asks, and so is ready to wait for another try
    cause = FailureOf("solarxl.addins.buttons", "start", Array(item, Application.Hwnd), result)
    If cause = "" Then cause = result
    If cause = "" Then Exit Sub
    Application.StatusBar = False
    If hasWarned = wasWarned Then MsgBox cause, vbExclamation, "solarxl"
End Sub
