"""Kernels that look for plans. Nothing here can affect a bound."""
