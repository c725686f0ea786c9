"""What if: scenarios side by side, what moves, and the chance of being on time."""
