"""Notebook → papermill → PDF. Knows no engineering."""
