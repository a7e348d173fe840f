"""The store, file readers, exports and reports."""
