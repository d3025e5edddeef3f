"""Recognises tables of site-customer pairs, and weighs what they hold."""
