"""Long-term preservation (poz. 1518 § 4 ust. 2)."""
