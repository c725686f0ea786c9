"""Opening and saving in any format: within the limits, and with nothing lost."""
