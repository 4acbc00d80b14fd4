"""Populations of synthetic buildings, and running them."""
