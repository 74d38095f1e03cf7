"""The views together: which one is shown, and the settings that they share."""
