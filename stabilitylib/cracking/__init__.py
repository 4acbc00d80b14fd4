"""The stiffness that cracking really leaves in a plane frame."""
