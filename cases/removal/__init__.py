"""Removing a document on a ground of poz. 1518 § 6 pkt 3 b-d."""
