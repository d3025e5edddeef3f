"""The one reader of planners' tables: `sources` → `detection` → `assembly`, driven by `reader`."""
