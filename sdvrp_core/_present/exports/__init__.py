"""Files to take away: workbook, report, PDF, CSV and GeoJSON."""
