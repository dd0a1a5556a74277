from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MIN_DIFFERENT_CHARACTERS = 6


class VariedPasswordValidator:
    """Length alone would let `abcabcabcabc` through."""

    def validate(self, password: str, user: object = None) -> None:
        if len(set(password.lower())) < MIN_DIFFERENT_CHARACTERS:
            raise ValidationError(self.get_help_text(), code="password_too_plain")

    def get_help_text(self) -> str:
        return _("A password needs at least %(count)s different characters.") % {
            "count": MIN_DIFFERENT_CHARACTERS
        }
