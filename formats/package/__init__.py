"""The paczka archiwalna of poz. 1519: `writer`, `reader` and `validator`."""
