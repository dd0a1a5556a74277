"""Checks that nothing was changed or lost behind the product's back."""
