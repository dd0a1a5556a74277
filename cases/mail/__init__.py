"""The incoming and outgoing registers, and the address book."""
