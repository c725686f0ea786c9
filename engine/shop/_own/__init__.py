"""What plugins add to shop plans: a shop's own rules, measures and reports.

`extensions` has the classes that authors derive from, and `statements` the vocabulary of rules.
`stating` asks the rules of a plan for their statements, which the plan keeps as `OwnRules`. From
there, `_check/own_rules.py` judges them and, apart from it, `_core/statements.py` lowers them.
"""
