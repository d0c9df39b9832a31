"""What a check found, and the forms it is shown and stored in."""
