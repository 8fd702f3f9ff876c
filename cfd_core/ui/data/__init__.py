"""The Data page, and the uploader that other pages borrow."""
