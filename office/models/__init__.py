from office.models.approvals import Approval, Verdict
from office.models.audit import AuditEvent
from office.models.body import Body, Unit
from office.models.jobs import Job, JobState, ListOrder
from office.models.notices import Notice
from office.models.numbers import Counter
from office.models.storage import Attachment, StoredFile
from office.models.users import Role, Substitution, User

__all__ = [
    "Approval",
    "Attachment",
    "AuditEvent",
    "Body",
    "Counter",
    "Job",
    "JobState",
    "ListOrder",
    "Notice",
    "Role",
    "StoredFile",
    "Substitution",
    "Unit",
    "User",
    "Verdict",
]
