from cases.integrity import record_faults
from cases.services.reorganisation import pass_on_cases
from office.integrity.verification import RECORD_CHECKS

__all__ = ["pass_on_cases"]

RECORD_CHECKS.append(record_faults)
