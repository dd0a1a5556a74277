"""The auditor's view of the trail."""
