"""The command line. Commands import their jobs late, so that help is instant."""
