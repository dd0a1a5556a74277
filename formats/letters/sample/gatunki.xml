<?xml version="1.0" encoding="UTF-8"?>
<Slownik>
  <Pozycja kod="DB">dąb szypułkowy</Pozycja>
  <Pozycja kod="SW">świerk pospolity</Pozycja>
  <Pozycja kod="TP">topola czarna</Pozycja>
</Slownik>
