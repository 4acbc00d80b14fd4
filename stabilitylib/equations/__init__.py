"""Pure NumPy functions of the standards and the papers. Units: kN, m, and MPa for materials."""
