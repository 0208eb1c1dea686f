"""The published benchmark."""
