from office.services.body import edit_body
from office.services.units import create_unit
from office.services.users import create_user
from tests.crawl import crawl

def test_it(office, pages):
    a=office.administrator
    u=create_unit(a,symbol="FN",name="Finanse",parent=office.unit)
    create_user(a,username="X",first_name="a",last_name="b",post="c",roles=["clerk"],unit=u)
    edit_body(a,regon="123456785")
    assert len(list(crawl(pages(a))))>4
