Attribute VB_Name = "RfrCallback"
' The ribbon can call only a standard module, which formulas and workbooks can call too. So RfrRibbon checks the caller.
Option Explicit
Option Private Module

Public Sub RfrClick(control As Object)
    RfrRibbon.Click control
End Sub

' A timer too can call only a standard module. This does nothing unless a self-test is waiting for it.
Public Sub RfrCarryOnSelfTest()
    RfrSelfTest.CarryOn
End Sub
