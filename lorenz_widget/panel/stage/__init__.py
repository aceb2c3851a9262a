"""What the panel can show: sources, the scenes made of them, and changes of scene."""
