"""The packed towns, regions and postcodes, and look-ups in them."""
