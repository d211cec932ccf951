"""The records, their JSON Schemas and the vocabulary. Imports nothing else of ours."""
