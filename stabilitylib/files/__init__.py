"""Reads users' tables and the bundled data, and writes files safely."""
