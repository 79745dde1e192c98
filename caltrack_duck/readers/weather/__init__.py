"""The published layouts of weather: NOAA's observations and station lists, and typical years."""
