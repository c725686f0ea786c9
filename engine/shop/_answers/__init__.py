"""Answers to a planner's questions: why is it late, what would help, when can it be promised, and
is there capacity. They are numbers; the desk puts them in words."""
