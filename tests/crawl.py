"""Follows every link that a user is shown."""

import re

from lxml import html

from tests.factories import content_of


def crawl(client, start="/", per_shape=2, only="/"):
    """Yields each page's address and response. A link that leads to an error fails the test."""
    queue, seen, shapes = [(start, None)], {start}, {}
    while queue:
        url, source = queue.pop(0)
        response = client.get(url, follow=True)
        assert response.status_code == 200, f"{url} (linked from {source}) gave {response.status_code}"
        if response.streaming or "text/html" not in response["Content-Type"]:
            assert content_of(response), url
            continue
        yield url, response
        for link in html.fromstring(response.content).xpath("//a/@href"):
            link = link.partition("#")[0]
            link = url.partition("?")[0] + link if link.startswith("?") else link
            shape = re.sub(r"\d+|(?<=next=).*|(?<=sort=)[^&]*", "", link)
            if link.startswith(only) and link not in seen and shapes.get(shape, 0) < per_shape:
                shapes[shape] = shapes.get(shape, 0) + 1
                seen.add(link)
                queue.append((link, url))
