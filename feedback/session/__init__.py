"""One walk: joins sources, detector and coach to sound, light and the store."""
