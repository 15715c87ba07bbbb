"""How much memory? The estimators of d."""
