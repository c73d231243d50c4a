"""Which of a sheet's columns plays which role, judged by header, unit and values."""
