"""The full shop as a constraint program for OR-Tools' CP-SAT, which supplies bounds and proofs.

Every valid schedule has a solution of the model that is at least as good, so bounds and proofs of
infeasibility are true. The converse holds but for work past the model's horizon and for shops
with very many overlapping skills, so solutions count only once the checker has passed them.

`horizon` and `size` do not load OR-Tools.
"""
