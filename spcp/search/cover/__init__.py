"""Unicost set covering as a decision problem: do p columns cover every row? No distances appear here.

`presolve` reduces the matrix and `local_search` looks for a cover. `simplex` (with `pivots`) and
`lagrangian` give dual values, which `certificate` checks exactly. `branching` settles what is left.
"""
