Private WithEvents excelApp As Application
Private openedBooks As New Collection
Private isDescribed As Boolean

'--- procedures
Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelApp = Application
    For Each book In Application.Workbooks
        openedBooks.Add book
    Next book
    RebindOpened
    isDescribed = Described()
    ThisWorkbook.Saved = True
End Sub

' A workbook that is leaving Protected View cannot be touched yet, so it waits to be activated.
Private Sub excelApp_WorkbookOpen(ByVal Wb As Workbook)
    openedBooks.Add Wb
End Sub

Private Sub excelApp_WorkbookActivate(ByVal Wb As Workbook)
    RebindOpened
    If isDescribed Then Exit Sub
    isDescribed = True
    If Not Described() Then DescribeWhileVisible Wb
    ThisWorkbook.Saved = True
End Sub

Private Sub RebindOpened()
    Dim book As Workbook
    Do While openedBooks.Count > 0
        Set book = openedBooks(1)
        openedBooks.Remove 1
        Rebind book
    Loop
End Sub

' MacroOptions fails while no workbook is visible.
Private Function Described() As Boolean
    On Error GoTo failed
    DescribeFunctions
    Described = True
failed:
End Function

' Some versions of Excel also refuse to describe the functions of a hidden workbook.
Private Sub DescribeWhileVisible(ByVal front As Workbook)
    Dim events As Boolean, updating As Boolean, cancelKey As Long
    On Error Resume Next ' whatever fails, the add-in is hidden again
    events = Application.EnableEvents
    updating = Application.ScreenUpdating
    cancelKey = Application.EnableCancelKey
    Application.EnableCancelKey = xlDisabled
    Application.EnableEvents = False
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
    DescribeFunctions
    ThisWorkbook.IsAddin = True
    front.Activate
    Application.ScreenUpdating = updating
    Application.EnableEvents = events
    Application.EnableCancelKey = cancelKey
End Sub
