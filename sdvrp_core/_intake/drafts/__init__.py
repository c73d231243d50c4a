"""A day's tables as text: to show, mend, fill from a form and write as a workbook."""
