# A catalogue also needs `url` and `legal.license`. Add them when the project has a public address and a licence.
publiccodeYmlVersion: "0.4"
name: ndap-rm
softwareVersion: 0.1.0
platforms: [web, linux]
categories: [document-management, workflow-management]
developmentStatus: beta
softwareType: standalone/web
intendedAudience:
  countries: [pl]
  scope: [government, local-authorities]
maintenance:
  type: none
localisation:
  localisationReady: true
  availableLanguages: [pl, en]
description:
  pl:
    shortDescription: "Zarządzanie dokumentacją w podmiotach publicznych: od rejestracji pisma po brakowanie lub archiwum państwowe."
    longDescription: >
      Referenci rejestrują dokumenty w sprawach według jednolitego rzeczowego wykazu akt. Archiwista zakładowy
      ewidencjonuje także akta papierowe, udostępnia je i prowadzi brakowanie, a system nie pozwala zniszczyć
      niczego przed terminem ani bez wymaganej zgody. Koordynator przekazań co roku przekazuje materiały archiwalne
      do archiwum państwowego, ze spisem zdawczo-odbiorczym i paczką archiwalną.
    features:
      - Sprawy, rejestry przesyłek, dekretacja i akceptacja
      - Brakowanie z komisją, zgodą i protokołami
      - Paczka archiwalna, spis zdawczo-odbiorczy i walidator paczek
      - Archiwum zakładowe z importem spisów z arkuszy
    screenshots: [docs/screenshot.png]
  en:
    shortDescription: Records management for Polish public bodies, from registering a letter to disposal or the state archive.
    longDescription: >
      Clerks register documents into cases under the uniform file plan (JRWA). The records manager also lists and
      lends paper holdings and runs disposal, and the system lets nothing be destroyed early or without the consent
      that it needs. Each year the archive liaison sends category A to the state archive, with a transfer list and a
      package in the NDAP format.
    features:
      - Cases, mail registers, assignment and acceptance
      - Disposal with a commission, consent and protocols
      - The archival package, its list, and a validator for any package
      - The body's own archive, with lists imported from spreadsheets
    screenshots: [docs/screenshot.png]
