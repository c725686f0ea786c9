"""Bringing a planner's own files in: sheets, then a recipe, then a plan's tables.

`blocks` finds the tables on the sheets, and `proposing` makes a `recipe` for them. `importing`
follows a recipe: `matching` finds its blocks, `rows` reads them, `shop` puts the rows together, and
`units` settles their times. `reimport` brings a plan up to date, and `way_back` answers the ERP.
"""
