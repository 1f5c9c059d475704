"""What a series holds: its scale, seasons, outliers and shifts, and the differences that it needs."""
