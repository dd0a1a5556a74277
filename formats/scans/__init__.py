"""The record of 63 elements that a digitisation delivery embeds in TIFF, JPEG, PDF and DjVu files."""
