"""What the dashboard pages share: the sidebar, session state and caches."""
