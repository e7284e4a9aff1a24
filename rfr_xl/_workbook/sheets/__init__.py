"""The sheets of a study workbook. One module or folder writes each."""
