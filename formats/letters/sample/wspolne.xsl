<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:str="http://wzory.example.org/schematy/struktura/" exclude-result-prefixes="str">
  <xsl:template match="*" mode="podmiot">
    <strong><xsl:value-of select="str:Nazwa"/></strong><br/><xsl:value-of select="str:Adres"/>
  </xsl:template>
  <xsl:template match="str:Zalaczniki">
    <p>Załączniki:</p>
    <ol><xsl:for-each select="str:Zalacznik"><li><xsl:value-of select="@nazwaPliku"/></li></xsl:for-each></ol>
  </xsl:template>
</xsl:stylesheet>
