"""Agreement with motion capture and force plates."""
