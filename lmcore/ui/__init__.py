"""The dashboard, apart from the layout of its pages."""
