"""From a device's logs to its gas by the hour."""
