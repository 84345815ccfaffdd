"""The HTTP side: who may come in, the routes, and the socket."""
