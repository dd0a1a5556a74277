"""Letters written in XML on a template from the central or a local repository (CRD, § 17-18)."""

from formats.letters.attachments import LetterAttachment, list_attachments, open_attachment
from formats.letters.bundle import Bundle, needed_files, read_bundle
from formats.letters.description import Description
from formats.letters.processing import LetterFault, transform_letter, validate_letter
from formats.letters.recognition import Template, TemplateReference, match_template, recognise_letter
from formats.letters.sanitising import CONTENT_SECURITY_POLICY
from formats.letters.tree import TreeNode, letter_tree

__all__ = [
    "CONTENT_SECURITY_POLICY",
    "Bundle",
    "Description",
    "LetterAttachment",
    "LetterFault",
    "Template",
    "TemplateReference",
    "TreeNode",
    "letter_tree",
    "list_attachments",
    "match_template",
    "needed_files",
    "open_attachment",
    "read_bundle",
    "recognise_letter",
    "transform_letter",
    "validate_letter",
]
