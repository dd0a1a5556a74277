from cases.services.reorganisation import pass_on_cases

__all__ = ["pass_on_cases"]
