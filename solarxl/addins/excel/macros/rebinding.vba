Private Const SAMPLE_SIDE As Long = 40

'--- procedures
' A call is unbound if it names a colleague's add-in, or if a program other than Excel wrote it.
' Entering it again binds it to this add-in.
Private Sub Rebind(ByVal book As Workbook)
    Dim unbound As New Collection, sheet As Worksheet, link As Variant
    Dim linksHere As Boolean, linksElsewhere As Boolean
    On Error GoTo untouched ' the workbook may have been closed, or be out of reach
    If book.IsAddin Then Exit Sub
    For Each link In LinksOf(book)
        If StrComp(link, ThisWorkbook.FullName, vbTextCompare) = 0 Then
            linksHere = True
        ElseIf LCase$(link) Like "*solarxl.xlam" Then
            linksElsewhere = True
        End If
    Next link
    For Each sheet In book.Worksheets
        If NeedsSearch(sheet, linksHere, linksElsewhere) Then FindUnbound sheet, linksHere, unbound
    Next sheet
    If unbound.Count > 0 Then EnterAllAgain book, unbound
untouched:
End Sub

Private Function LinksOf(ByVal book As Workbook) As Variant
    LinksOf = book.LinkSources(xlExcelLinks)
    If Not IsArray(LinksOf) Then LinksOf = Array()
End Function

' Every workbook that opens pays for this, so it reads only a corner of the sheet, and cells that
' show an error where Excel itself has counted a #NAME?.
Private Function NeedsSearch(ByVal sheet As Worksheet, ByVal linksHere As Boolean, ByVal linksElsewhere As Boolean) As Boolean
    Dim used As Range, area As Range
    On Error GoTo decided ' SpecialCells fails if it finds nothing
    If sheet.ProtectContents Then Exit Function
    Set used = sheet.UsedRange
    NeedsSearch = linksElsewhere
    If Not NeedsSearch And Not linksHere Then NeedsSearch = HasCalls(used.Cells(1, 1).Resize(SAMPLE_SIDE, SAMPLE_SIDE))
    If NeedsSearch Then Exit Function
    If Application.WorksheetFunction.CountIf(used, CVErr(xlErrName)) = 0 Then Exit Function
    For Each area In used.SpecialCells(xlCellTypeFormulas, xlErrors).Areas
        NeedsSearch = HasCalls(area)
        If NeedsSearch Then Exit Function
    Next area
decided:
End Function

Private Function HasCalls(ByVal block As Range) As Boolean
    Dim formulas As Variant, formula As Variant
    formulas = block.Formula
    If Not IsArray(formulas) Then formulas = Array(formulas)
    For Each formula In formulas
        If Left$(formula, 1) = "=" Then HasCalls = CallsSolarxl(formula)
        If HasCalls Then Exit Function
    Next formula
End Function

Private Sub FindUnbound(ByVal sheet As Worksheet, ByVal linksHere As Boolean, ByVal unbound As Collection)
    Dim cell As Range
    On Error GoTo none ' SpecialCells fails on a sheet without formulas
    For Each cell In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Cells
        If IsUnbound(cell, linksHere) Then unbound.Add cell
    Next cell
none:
End Sub

' A bound call gives its workbook a link to this add-in, and shows neither a path nor #NAME?.
Private Function IsUnbound(ByVal cell As Range, ByVal linksHere As Boolean) As Boolean
    Dim formula As String
    formula = cell.Formula
    If Not CallsSolarxl(formula) Then Exit Function
    If cell.NumberFormat = "@" Then Exit Function ' entered again, it would become a text
    IsUnbound = Not linksHere Or WithoutPaths(formula) <> formula
    If Not IsUnbound And IsError(cell.Value) Then IsUnbound = (CStr(cell.Value) = CStr(CVErr(xlErrName)))
End Function

Private Sub EnterAllAgain(ByVal book As Workbook, ByVal unbound As Collection)
    Dim cell As Variant, wasSaved As Boolean, calculation As Long, events As Boolean, cancelKey As Long
    On Error Resume Next ' whatever fails, the user's settings are put back
    wasSaved = book.Saved
    calculation = Application.Calculation
    events = Application.EnableEvents
    cancelKey = Application.EnableCancelKey
    Application.EnableCancelKey = xlDisabled ' Esc would leave calculation manual, and numbers stale
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    For Each cell In unbound
        EnterAgain cell
    Next cell
    Application.EnableEvents = events
    Application.Calculation = calculation
    Application.EnableCancelKey = cancelKey
    book.Saved = wasSaved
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
