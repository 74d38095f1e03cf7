"""The lab: all the views, which of them is shown, and the settings that they share."""
