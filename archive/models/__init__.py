from archive.models.access import Access, AccessForm, AccessRequest, Withdrawal
from archive.models.imports import DoubtfulRow, ImportedRow, ImportState, RegisterImport
from archive.models.intakes import Intake, IntakeItem, IntakeState, StoreIntake
from archive.models.reports import YearlyReport

__all__ = [
    "Access",
    "AccessForm",
    "AccessRequest",
    "DoubtfulRow",
    "ImportState",
    "ImportedRow",
    "Intake",
    "IntakeItem",
    "IntakeState",
    "RegisterImport",
    "StoreIntake",
    "Withdrawal",
    "YearlyReport",
]
