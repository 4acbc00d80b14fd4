"""What a building is: its description, its plan, its frame and its loads."""
