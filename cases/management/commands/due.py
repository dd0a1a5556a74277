"""List what is due for transfer, disposal, appraisal or intake, and what waits for a decision."""

import json
from argparse import ArgumentParser
from datetime import date
from typing import Any

from cases.selectors.due import DUE_LISTS, INTAKE, due
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import DUE_LABELS, SIGN_ORDER
from formats.dates import parse_vague_date
from office.commands import OfficeCommand
from office.selectors import system_user


def day(text: str) -> date:
    return date.fromisoformat(parse_vague_date(text))


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--on", type=day, metavar="DATE", help="as of this day (default: today)")
        parser.add_argument("--json", action="store_true", help="one JSON object with a list for each action")

    def handle(self, *args: Any, **options: Any) -> None:
        lists = {}
        for action in DUE_LISTS:
            cases = due(visible_cases(system_user()), action, options["on"]).order_by(*SIGN_ORDER, "pk")
            rows = cases.values_list(
                "sign", "title", "category", "intake_from" if action == INTAKE else "due_from"
            )
            lists[str(action)] = [
                {
                    "sign": sign,
                    "title": title,
                    "category": category,
                    "due_from": due_from and due_from.isoformat(),
                }
                for sign, title, category, due_from in rows
            ]
        if options["json"]:
            self.say(json.dumps(lists, ensure_ascii=False, indent=1))
            return
        for action, items in lists.items():
            self.say(f"{DUE_LABELS[action]}: {len(items)}")
            for item in items:
                self.say(
                    f"  {item['due_from'] or '–':<10}  {item['category'] or '–':<5} {item['sign']}  {item['title']}"
                )
