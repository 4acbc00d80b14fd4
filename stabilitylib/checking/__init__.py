"""From a storey table or a building to coefficients, doubts and a verdict."""
