from django import template

from office.accounts.selectors import unread_notices

register = template.Library()
register.filter("unread_notices", unread_notices)
