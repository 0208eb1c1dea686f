"""The panels of a plan's figure. They use those of a tour for all that the two share."""
