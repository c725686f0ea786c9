"""A widget for each type of chart that a kind of plan can describe."""
