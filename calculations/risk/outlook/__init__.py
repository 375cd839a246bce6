"""What real sites and registered projects suggest that a forecast will deliver. It changes no official figure."""
