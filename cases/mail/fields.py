from cases.services.describing import ID_NUMBERS, wrong_number
from formats.errors import FormatError
from office.web.forms import ParsedField


class IdNumberField(ParsedField):
    """A PESEL, NIP or REGON, with or without its spaces and hyphens."""

    def __init__(self, kind: str) -> None:
        super().__init__(label=kind, required=False, max_length=30)
        self.kind = kind

    def parse(self, text: str) -> str:
        if fault := wrong_number(self.kind, text):
            raise FormatError(fault)
        return str(ID_NUMBERS[self.kind].compact(text))
