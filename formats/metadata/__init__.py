"""The metadata of poz. 1517, and its XML."""
