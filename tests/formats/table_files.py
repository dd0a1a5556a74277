"""Saves rows in each form that offices use, with writers other than the project's own."""

import csv
import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

ODF = "urn:oasis:names:tc:opendocument:xmlns"


def as_csv(rows, separator=";", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def saved(document):
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


def as_xlsx(*sheets, merge=()):
    import openpyxl

    workbook = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = workbook.create_sheet(f"Arkusz{number + 1}", number)
        for row in rows:
            sheet.append(row)
        for cells in merge:
            sheet.merge_cells(cells)
    return saved(workbook)


def as_xls(rows):
    import xlwt

    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Arkusz1")
    dates = xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value, *[dates] * isinstance(value, date))
    return saved(workbook)


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def ods_of(rows_xml):
    namespaces = " ".join(f'xmlns:{name}="{ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{ODF}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {namespaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Arkusz1">{rows_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_ods(rows):
    def cell(value):
        if isinstance(value, date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if isinstance(value, int):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    return ods_of("".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows))


def as_docx(*tables, merge=()):
    import docx

    document = docx.Document()
    document.add_paragraph("Załącznik nr 2")
    for rows in tables:
        table = document.add_table(len(rows), max(map(len, rows)))
        for cells, row in zip((row.cells for row in table.rows), rows, strict=True):
            for cell, value in zip(cells, row, strict=False):
                cell.text = str(value)
        for first, last in merge:
            table.cell(*first).merge(table.cell(*last))
    return saved(document)


FORMS = [as_csv, as_xlsx, as_xls, as_ods, as_docx]
