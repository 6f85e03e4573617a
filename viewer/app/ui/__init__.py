"""The overlay and the control panel."""
