"""`solarxl batch`: a report for each of many stations, and a summary of them all."""
