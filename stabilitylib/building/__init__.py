"""Buildings: their description, their frame, and the check of their global stability."""
