' solarxl's own part. It lives in ThisWorkbook, with the part of xlwings that it needs, because a
' formula can call any function of a standard module but none of a class.

Private WithEvents excelApp As Application
Private described As Boolean

'--- procedures

' Only the user's own settings count: never a workbook's sheet, or a file beside it.
Private Function GetConfig(configKey As String, Optional default As String = "") As String
    Dim found As String
    If configKey <> "INTERPRETER_WIN" Then Exit Function
    If Not GetConfigFromFile(GetConfigFilePath(), configKey, found) Or found = "" Then
        Err.Raise 1000, Description:="solarxl is not set up. Run: solarxl addin install"
    End If
    GetConfig = found
End Function

' Python starts in Excel's current folder, which may be a workbook's. -P keeps that folder off the
' import path, and no cmd.exe is looked for in it. The DLL fills in $(CLSID).
Private Function XLPyCommand() As String
    XLPyCommand = """" & GetConfig("INTERPRETER_WIN") & """ -P -E -c " & _
        """import xlwings; xlwings.serve('$(CLSID)')"""
End Function

' Turn the text of each failed cell, such as "#NUM! latitude 95 ...", into that error value.
Public Function WithErrorValues(ByVal result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(result) Then
        result = AsCell(result)
    ElseIf IsTable(result) Then
        For i = LBound(result, 1) To UBound(result, 1)
            For j = LBound(result, 2) To UBound(result, 2)
                result(i, j) = AsCell(result(i, j))
            Next j
        Next i
    Else
        For i = LBound(result) To UBound(result)
            result(i) = AsCell(result(i))
        Next i
    End If
    WithErrorValues = result
End Function

Private Function IsTable(values As Variant) As Boolean
    On Error GoTo oneRow
    IsTable = UBound(values, 2) >= LBound(values, 2)
oneRow:
End Function

Private Function AsCell(ByVal item As Variant) As Variant
    AsCell = item
    If VarType(item) <> vbString Then Exit Function
    Select Case Left$(item, InStr(item & " ", " ") - 1)
'--- error cases
    End Select
End Function

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelApp = Application
    For Each book In Application.Workbooks
        Rebind book
    Next book
    Describe
End Sub

Private Sub excelApp_WorkbookOpen(ByVal Wb As Workbook)
    If Not Wb.IsAddin Then Rebind Wb
End Sub

Private Sub excelApp_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

' MacroOptions fails while no workbook is visible, so it is tried again as each one comes up.
Private Sub Describe()
    If described Then Exit Sub
    On Error GoTo later
    DescribeFunctions
    described = True
later:
    ThisWorkbook.Saved = True
End Sub

' Enter each formula that calls solarxl again, which binds it to this add-in.
Private Sub Rebind(ByVal book As Workbook)
    Dim found As New Collection, sheet As Worksheet, cell As Variant
    Dim wasSaved As Boolean, calculation As Long, events As Boolean
    For Each sheet In book.Worksheets
        If Not sheet.ProtectContents Then FindCalls sheet, found
    Next sheet
    If found.Count = 0 Then Exit Sub
    On Error Resume Next ' whatever fails, the user's settings are put back
    wasSaved = book.Saved
    calculation = Application.Calculation
    events = Application.EnableEvents
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    For Each cell In found
        EnterAgain cell
    Next cell
    Application.EnableEvents = events
    Application.Calculation = calculation
    book.Saved = wasSaved
End Sub

Private Sub FindCalls(ByVal sheet As Worksheet, ByVal found As Collection)
    Dim cell As Range
    On Error GoTo none ' SpecialCells fails on a sheet without formulas
    For Each cell In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Cells
        If CallsSolarxl(cell.Formula) Then found.Add cell
    Next cell
none:
End Sub

Private Sub EnterAgain(ByVal cell As Object)
    On Error Resume Next ' a formula that Excel refuses stays as it is
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
            cell.CurrentArray.FormulaArray = WithoutPaths(cell.FormulaArray)
        End If
    Else
        cell.Formula2 = WithoutPaths(cell.Formula2)
        ' Error 438: this Excel is from before dynamic arrays.
        If Err.Number = 438 Then cell.Formula = WithoutPaths(cell.Formula)
    End If
End Sub

' Splitting at the quotes leaves a formula's code in the even parts and its texts in the odd ones.
Private Function CallsSolarxl(ByVal formula As String) As Boolean
    Dim parts() As String, i As Long, bracket As Long, first As Long
    parts = Split(UCase$(formula), """")
    For i = 0 To UBound(parts) Step 2
        bracket = InStr(parts(i), "(")
        Do While bracket > 0
            first = bracket
            Do While first > 1
                If Not Mid$(parts(i), first - 1, 1) Like "[A-Z0-9_.]" Then Exit Do
                first = first - 1
            Loop
            If InStr(FUNCTION_NAMES, "|" & Mid$(parts(i), first, bracket - first) & "|") > 0 Then
                CallsSolarxl = True
                Exit Function
            End If
            bracket = InStr(bracket + 1, parts(i), "(")
        Loop
    Next i
End Function

' Excel stores a call with the path of its author's add-in: 'C:\...\solarxl.xlam'!DAYLENGTH(...)
Private Function WithoutPaths(ByVal formula As String) As String
    Const ENDING As String = "solarxl.xlam'!"
    Dim parts() As String, i As Long, last As Long, first As Long
    parts = Split(formula, """")
    For i = 0 To UBound(parts) Step 2
        last = InStr(1, parts(i), ENDING, vbTextCompare)
        Do While last > 0
            ' An apostrophe within the path is written twice.
            first = InStrRev(Replace(Left$(parts(i), last), "''", "__"), "'")
            If first = 0 Then Exit Do
            parts(i) = Left$(parts(i), first - 1) & Mid$(parts(i), last + Len(ENDING))
            last = InStr(1, parts(i), ENDING, vbTextCompare)
        Loop
        parts(i) = Replace(parts(i), "solarxl.xlam!", "", 1, -1, vbTextCompare)
    Next i
    WithoutPaths = Join(parts, """")
End Function
