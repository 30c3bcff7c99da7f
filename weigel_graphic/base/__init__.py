"""What every layer uses: exact numbers, errors, progress, files and words."""
