"""What the pages look like: one module per page, and shared components. Nothing is computed here."""
