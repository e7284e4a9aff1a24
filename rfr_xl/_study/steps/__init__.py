"""The steps from one antenna's inputs to its results. The commands run them, and RFR_ANTENNA's LAMBDA traces them."""
