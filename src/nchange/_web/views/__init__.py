"""What the page is sent, as JSON."""
