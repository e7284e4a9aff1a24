Attribute VB_Name = "RfrRuntime"
' What every wrapper does: ranges become values on the way to Python, and error text real errors on the way back.
Option Explicit
Option Private Module

' Shows RfrBinding that a formula reached the add-in.
Public RfrWasCalled As Boolean

Private Const LONGEST_TEXT_IN_AN_ARRAY As Long = 255

Public Function RfrCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim answer As Variant, r As Long, c As Long
    RfrWasCalled = True
    On Error GoTo failed
    ThisWorkbook.Listen
    answer = XLPy.CallUDF("rfr_xl.udfs", functionName, AsValues(arguments))
    If Not IsArray(answer) Then
        answer = ErrorOrValue(answer)
    ElseIf IsGrid(answer) Then
        For c = LBound(answer, 2) To UBound(answer, 2)
            For r = LBound(answer, 1) To UBound(answer, 1)
                answer(r, c) = ArrayItem(answer(r, c))
            Next r
        Next c
    Else
        For c = LBound(answer) To UBound(answer)
            answer(c) = ArrayItem(answer(c))
        Next c
    End If
    RfrCall = answer
    Exit Function
failed:
    RfrCall = CVErr(xlErrNull)
End Function

' Python would have to call back into Excel to read a range.
Private Function AsValues(ByRef arguments As Variant) As Variant
    Dim values() As Variant, i As Long, height As Long
    AsValues = Array()
    If UBound(arguments) < 0 Then Exit Function
    height = HeightToRead(arguments)
    ReDim values(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        values(i) = ValuesOf(height, arguments(i))
    Next i
    AsValues = values
End Function

Private Function ValuesOf(ByVal height As Long, Optional ByVal argument As Variant) As Variant
    On Error GoTo failed
    If IsMissing(argument) Then
        ValuesOf = Empty
    ElseIf Not IsObject(argument) Then
        ValuesOf = argument
    ElseIf argument.Areas.Count > 1 Then
        ' Value2 reads the first area alone, so RFR_TOTAL would leave sources out.
        ValuesOf = CVErr(xlErrValue)
    ElseIf height > 0 And RowCount(argument) > 1 Then
        ValuesOf = RangeValues(argument.Resize(height))
    Else
        ValuesOf = RangeValues(argument)
    End If
    Exit Function
failed:
    ValuesOf = CVErr(xlErrValue)
End Function

' Where to cut ranges that run to the foot of the sheet, or 0. All are cut alike or none is: cut one by one, ranges
' that do not fit together might come to fit, and a column with one entry would stand for every row.
Private Function HeightToRead(ByRef arguments As Variant) As Long
    Dim i As Long, own As Long, tall As Long, height As Long, filled As Long
    For i = 0 To UBound(arguments)
        own = RowCount(arguments(i))
        If own > 1 Then
            If tall = 0 Then tall = own
            If own <> tall Or Not ReachesTheFoot(arguments(i)) Then Exit Function
            filled = RfrFilledHeight(arguments(i))
            If filled > height Then height = filled
        End If
    Next i
    HeightToRead = height
End Function

Private Function RowCount(Optional ByRef argument As Variant) As Long
    RowCount = 1
    If IsObject(argument) Then
        RowCount = argument.Rows.Count
    ElseIf IsArray(argument) Then
        If IsGrid(argument) Then RowCount = UBound(argument, 1) - LBound(argument, 1) + 1
    End If
End Function

Private Function ReachesTheFoot(ByRef argument As Variant) As Boolean
    If Not IsObject(argument) Then Exit Function
    If argument.Areas.Count > 1 Then Exit Function
    ReachesTheFoot = argument.Row + argument.Rows.Count > argument.Worksheet.Rows.Count
End Function

' The rows of a range down to the last that holds anything; at least 1. End(xlUp) would miss rows that a filter hides.
Public Function RfrFilledHeight(ByVal source As Range) As Long
    Dim total As Double, low As Long, high As Long, middle As Long
    total = Application.WorksheetFunction.CountA(source)
    low = 1
    high = source.Rows.Count
    Do While low < high
        middle = (low + high) \ 2
        If Application.WorksheetFunction.CountA(source.Resize(middle)) = total Then high = middle Else low = middle + 1
    Loop
    RfrFilledHeight = low
End Function

' Value2 keeps every digit of a currency cell, but makes a date look like a number. Any date does to mark one.
Private Function RangeValues(ByVal source As Range) As Variant
    Dim values As Variant, r As Long, c As Long
    values = source.Value2
    If MayHoldDates(source.NumberFormat) Then
        If IsArray(values) Then
            For c = 1 To UBound(values, 2)
                For r = 1 To UBound(values, 1)
                    If VarType(values(r, c)) = vbDouble Then
                        If ShowsDate(source.Cells(r, c)) Then values(r, c) = DateSerial(2000, 1, 1)
                    End If
                Next r
            Next c
        ElseIf VarType(values) = vbDouble Then
            If ShowsDate(source) Then values = DateSerial(2000, 1, 1)
        End If
    End If
    If IsArray(values) Then
        If UBound(values, 1) = 1 Then MarkMergedCells values, source
    End If
    RangeValues = values
End Function

' An input that is merged down from the row above seems to hold for this row too, but would arrive as a blank.
Private Sub MarkMergedCells(ByRef values As Variant, ByVal source As Range)
    Dim c As Long
    If Not IsNull(source.MergeCells) Then
        If Not source.MergeCells Then Exit Sub
    End If
    For c = 1 To UBound(values, 2)
        If source.Cells(1, c).MergeArea.Row < source.Row Then values(1, c) = "a merged cell"
    Next c
End Sub

' The format is Null where the cells differ.
Private Function MayHoldDates(ByVal formatCode As Variant) As Boolean
    MayHoldDates = True
    If Not IsNull(formatCode) Then MayHoldDates = LCase$(formatCode) Like "*[dmyhs]*"
End Function

' Value is a Double for a time of day, such as 14:25 typed for 14.25, and overflows beyond the last date.
Private Function ShowsDate(ByVal cell As Range) As Boolean
    ShowsDate = True
    On Error GoTo overflowed
    If VarType(cell.Value) <> vbDate Then ShowsDate = LCase$(cell.NumberFormat) Like "*:[ms]*"
overflowed:
End Function

' Excel and xlwings give one row with one dimension, and anything taller with two.
Private Function IsGrid(ByRef values As Variant) As Boolean
    On Error GoTo flat
    IsGrid = UBound(values, 2) >= LBound(values, 2)
flat:
End Function

' One longer text would turn the whole array into #VALUE!.
Private Function ArrayItem(ByVal answer As Variant) As Variant
    ArrayItem = ErrorOrValue(answer)
    If VarType(answer) <> vbString Then Exit Function
    If Len(answer) > LONGEST_TEXT_IN_AN_ARRAY Then ArrayItem = Left$(answer, LONGEST_TEXT_IN_AN_ARRAY - 3) & "..."
End Function

Private Function ErrorOrValue(ByVal answer As Variant) As Variant
    Dim place As Long
    ErrorOrValue = answer
    If VarType(answer) <> vbString Then Exit Function
    place = InStr(ERROR_NUMBERS, "|" & answer & "=")
    If place > 0 Then ErrorOrValue = CVErr(CLng(Mid$(ERROR_NUMBERS, place + Len(answer) + 2, 4)))
End Function
