"""Frame and section analysis. Knows no standard. Units: kN and m, with z upward."""
