"""What validating is compared with: `python -m benchmarks.rows.bare_loop PACKAGE.tar`."""

import sys
import tarfile

from lxml import etree

from formats.metadata.schemas import VERSIONS, schema

if __name__ == "__main__":
    schemas = [schema(version) for version in VERSIONS]
    with tarfile.open(sys.argv[1]) as tar:
        for member in tar:
            if member.name.endswith(".xml") and (stream := tar.extractfile(member)):
                root = etree.fromstring(stream.read())
                assert all(xsd.validate(root) for xsd in schemas)
