"""Text that a spreadsheet would run, if it were written as it stands."""

import csv
import io
import re
from itertools import cycle

import openpyxl
from django.apps import apps
from django.db import connection, models
from django.db.models.functions import Concat, Left

from archive.preservation.models import FileFault
from cases.jrwa.models import ClassMapping, Difference, JrwaClass
from cases.models import Case, CaseState
from office.models import StoredFile
from tests.tampering import tampering
from transfer.models import Transfer, TransferState

FORMULAS = ["=1+1&", "+1+1&", "-1+1&", "@SUM(1)&"]
TYPED = re.compile(
    r"title|name|heading|notes|remarks|reason|purpose|post|location|party|requester|borrower|message|problem|media_type|^sign$"
)


def add_what_the_demo_lacks():
    """A row for each spreadsheet that would be empty."""
    FileFault.objects.create(stored=(stored := StoredFile.objects.first()), file_id=stored.pk, problem="brak")
    new = JrwaClass.objects.last()
    ClassMapping.objects.create(jrwa=new.jrwa, new=new, symbol=new.symbol, difference=Difference.values[0])
    Transfer.objects.update(state=TransferState.DRAFT)
    transferred = Case.objects.filter(transfer_item__isnull=False)
    transferred.update(state=CaseState.OPEN, closed_on=None, due_action="none")


def plant_everywhere():
    """Before whatever a person has typed."""
    formulas = cycle(FORMULAS)
    # PostgreSQL alters no table that has checks pending.
    connection.check_constraints()
    with tampering():
        for model in apps.get_models():
            for field in model._meta.local_concrete_fields:
                is_text = isinstance(field, models.CharField | models.TextField) and not field.choices
                if is_text and TYPED.search(field.name) and not field.generated:
                    planted = Concat(
                        models.Value(next(formulas)), field.name, output_field=models.TextField()
                    )
                    rows = model._base_manager.exclude(**{field.name: ""})
                    rows.update(**{field.name: Left(planted, field.max_length or 10**6)})
        connection.check_constraints()


def planted_in(content):
    """The formulas that an XLSX or CSV holds as text. It fails on one that would run."""
    if content.startswith(b"PK"):
        cells = [
            cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row
        ]
        assert [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink] == []
        texts = [cell.value for cell in cells if cell.data_type == "s"]
    else:
        texts = [text for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for text in row]
        assert [text for text in texts if text.startswith(tuple("=+-@\t\r"))] == []
    return {formula for formula in FORMULAS for text in texts if formula in text}
