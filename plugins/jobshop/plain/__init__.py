"""For plans of nothing but machines and straight routes: quicker rules, and a leaner model."""
