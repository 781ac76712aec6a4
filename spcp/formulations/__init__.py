"""The published mixed-integer formulations. Pyomo is imported only when one is built."""

DESCRIPTIONS = {"f1": "Assigns each site to a center. The simplest model, for small problems."}
