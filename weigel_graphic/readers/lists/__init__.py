"""Lists of observations and of points, as surveyors keep them in text files and workbooks."""
