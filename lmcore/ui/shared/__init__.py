"""What the pages share: the sidebar, session state and caches."""
