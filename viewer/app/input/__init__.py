"""From keys and the mouse to actions."""
