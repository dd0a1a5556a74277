from office import audit
from office.changes import change
from office.events import BODY_FOUNDED
from office.models import Body
from office.selectors import system_user


@change()
def found_body(*, name: str, city: str, is_demo: bool = False) -> Body:
    body = Body.objects.create(pk=1, name=name, city=city, is_demo=is_demo)
    audit.record(system_user(), BODY_FOUNDED, body, name=name, city=city)
    return body
