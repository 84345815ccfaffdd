"""Values that are legal, but plainly not meant. Each gets a notice that offers the likely one."""
