"""The spreadsheets that are written once and kept, as papers of a disposal or a transfer."""

from office import clock, store
from tests.disposal import procedure
from tests.factories import make_case
from tests.limits.formulas import FORMULAS, planted_in
from tests.transfer.steps import prepared


def test_a_formula_stays_text_in_the_papers(office):
    for formula in FORMULAS:
        procedure.make_folder(office, formula)
        make_case(office, title=formula, closed=clock.today().year - 12)

    papers = [
        *procedure.approved(office, medium="paper").papers.all(),
        *prepared(office.liaison).papers.all(),
    ]

    sheets = [paper for paper in papers if paper.name.endswith(".xlsx")]
    assert {type(sheet) for sheet in sheets} == {type(paper) for paper in papers}
    for sheet in sheets:
        with store.open_file(sheet.stored) as content:
            assert planted_in(content.read()) == set(FORMULAS), sheet.name
