"""The formats that serve every kind of plan: the document, workbooks and CSV."""
