"""The jednolity rzeczowy wykaz akt and its versions."""
