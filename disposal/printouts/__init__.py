"""A disposal's papers. They are in Polish, and carry the fields of both poz. 1518 and the 2015 regulation."""
