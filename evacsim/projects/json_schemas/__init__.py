"""JSON Schemas, from which editors complete and check the files as they are typed."""
