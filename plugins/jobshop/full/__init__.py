"""Solvers for the full shop: calendars, crews, pools, changeovers, pins and all the rest."""
