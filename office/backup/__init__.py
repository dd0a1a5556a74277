"""A backup is one tar file, whatever the database and the storage; docs/backup.md gives its layout."""

FORMAT = 1
MANIFEST = "manifest.json"
SECRET_KEY = "secret-key"
# The last member. It shows that the backup is whole, and names the files that were already damaged.
END = "end.json"
