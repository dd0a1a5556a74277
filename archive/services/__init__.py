"""Changing what the body's archive holds, and who has it."""
