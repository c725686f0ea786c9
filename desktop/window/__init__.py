"""The window's frame: its menus, pages and panels, and what ties them to the open plan."""
