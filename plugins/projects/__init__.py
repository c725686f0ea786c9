"""Projects: shop plans whose steps need crews, pools and budgets, to be ended soonest."""
