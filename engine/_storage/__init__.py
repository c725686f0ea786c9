"""Files for every kind of plan: the document, workbooks, CSV, reports and calendars."""
