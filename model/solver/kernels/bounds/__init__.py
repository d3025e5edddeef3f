"""Kernels that prove: the Lagrangian relaxation, its multipliers, and what its bound rules out."""
