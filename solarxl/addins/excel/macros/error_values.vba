'--- procedures
' Turn the text of each failed cell, such as "#NUM! latitude 95 ...", into that error value.
Private Function WithErrorValues(ByVal result As Variant) As Variant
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
