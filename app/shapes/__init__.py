"""Request and reply shapes that several features share."""
