"""Measures milp against CP-SAT, published values and the papers' methods."""
