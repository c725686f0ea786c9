"""For plans of nothing but machines and straight routes: quicker dispatching rules."""
