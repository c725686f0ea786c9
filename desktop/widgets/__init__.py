"""The theme, and the small parts that charts, editors and dialogs are made of."""
