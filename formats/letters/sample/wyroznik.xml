<?xml version="1.0" encoding="UTF-8"?>
<Wyroznik xmlns="http://wzory.example.org/schematy/wyroznik/">
  <NazwaDokumentu>Wniosek o zezwolenie na usunięcie drzewa</NazwaDokumentu>
  <NazwaInstytucji>Urząd Gminy (wzór przykładowy)</NazwaInstytucji>
  <PodstawaPrawna>Ustawa z dnia 16 kwietnia 2004 r. o ochronie przyrody</PodstawaPrawna>
  <ZakresUzytkowy>Wnioski posiadaczy nieruchomości położonych w gminie</ZakresUzytkowy>
</Wyroznik>
