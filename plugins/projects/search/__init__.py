"""The compiled search for projects: priority lists, bred and improved forwards and backwards."""
