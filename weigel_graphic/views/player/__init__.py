"""The construction as a story: one storyboard, shown by the HTML player and by the GIF."""
