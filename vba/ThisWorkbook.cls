' Tells RfrOpening of each workbook that opens.
Option Explicit

Private WithEvents Host As Application

Private Sub Workbook_Open()
    Listen
    RfrConnectSoon
End Sub

' Esc or End in any macro can clear Host. So each RFR_ call and each button sets it again, and catches up.
Public Sub Listen()
    Dim book As Workbook
    If Not Host Is Nothing Then Exit Sub
    On Error GoTo refused
    Set Host = Application
    For Each book In Application.Workbooks
        RfrQueue book
    Next book
refused:
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    RfrQueue Wb
    RfrTimerIsSet
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    RfrConnectSoon
End Sub
