from office import audit
from office.changes import change
from office.events import BODY_FOUNDED
from office.models import Body
from office.selectors import system_user
from office.services.fields import assign_checked


@change()
def found_body(*, name: str, city: str, is_demo: bool = False) -> Body:
    body = Body(pk=1, is_demo=is_demo)
    assign_checked(body, {"name": name, "city": city}, ("name", "city"))
    body.save(force_insert=True)
    audit.record(system_user(), BODY_FOUNDED, body, name=body.name, city=body.city)
    return body
