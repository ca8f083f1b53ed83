"""An experience study: the deaths on a tape, against those that its reports led one to expect."""
