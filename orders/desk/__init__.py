"""What the sales desk looks at: lists, the overview, the import of customers and the set-up checklist."""
