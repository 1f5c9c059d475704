"""What the Lab shows: simulated series, a gallery of them, false alarms and a quiz."""
