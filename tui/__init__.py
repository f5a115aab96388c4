"""Everything a person sees. Not a public API."""
