"""Reads the sites and the customers, and merges them into the problem."""
