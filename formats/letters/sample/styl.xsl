<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:wnio="http://wzory.example.org/wzor/2024/01/15/1/" xmlns:str="http://wzory.example.org/schematy/struktura/"
    exclude-result-prefixes="wnio str">
  <xsl:import href="http://wzory.example.org/schematy/struktura/wspolne.xsl"/>
  <xsl:output method="html" encoding="UTF-8"/>
  <xsl:template match="/wnio:Dokument">
    <xsl:variable name="tresc" select="wnio:TrescDokumentu"/>
    <html>
      <head>
        <title>Wniosek</title>
        <style>
          body { font: 16px/1.5 serif; max-width: 42em; margin: 2em auto; padding: 0 1em; color: #111; background: #fff }
          h1 { font-size: 1.3em; text-align: center; margin: 1.5em 0 }
          table { border-collapse: collapse; width: 100% }
          th, td { border: 1px solid #777; padding: .3em .6em; text-align: left }
          .data { text-align: right }
          .adresat { margin-left: 55% }
        </style>
      </head>
      <body>
        <p class="data"><xsl:value-of select="wnio:DaneDokumentu/wnio:Data"/></p>
        <p><xsl:apply-templates select="wnio:DaneDokumentu/wnio:Nadawca" mode="podmiot"/></p>
        <p class="adresat"><xsl:apply-templates select="wnio:DaneDokumentu/wnio:Adresat" mode="podmiot"/></p>
        <h1>Wniosek o zezwolenie na usunięcie drzewa</h1>
        <table>
          <tr>
            <th>Gatunek</th>
            <td><xsl:value-of select="document('http://wzory.example.org/slowniki/gatunki.xml')/Slownik/Pozycja[@kod = $tresc/wnio:GatunekDrzewa]"/></td>
          </tr>
          <tr><th>Obwód pnia</th><td><xsl:value-of select="$tresc/wnio:ObwodPnia"/> cm</td></tr>
        </table>
        <p><xsl:value-of select="$tresc/wnio:Uzasadnienie"/></p>
        <xsl:apply-templates select="$tresc/str:Zalaczniki[str:Zalacznik]"/>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
