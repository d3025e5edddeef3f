"""The PuLP models, and HiGHS, which solves them."""
