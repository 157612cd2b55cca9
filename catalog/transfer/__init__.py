"""Tables in and out as CSV and XLSX."""
