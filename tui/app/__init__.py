"""The Textual debugger."""
