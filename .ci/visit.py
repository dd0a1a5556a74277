"""Waits for a server, and checks that its first page is in Polish and has its styles."""

import re
import sys
import time
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

address = sys.argv[1]
fetch = build_opener(ProxyHandler({})).open
for _attempt in range(600):
    try:
        page = fetch(address).read().decode()
        break
    except URLError:
        time.sleep(0.1)
else:
    sys.exit(f"{address} gave no page")
assert "Zaloguj" in page, page
styles = re.findall(r'href="(/static/[^"]+\.css)"', page)
assert styles and all(fetch(address + style).read() for style in styles)
print("The wheel works.")
