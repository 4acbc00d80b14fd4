"""Correlations between α and γz: corrected pairs, fits, estimates and look-up tables."""
