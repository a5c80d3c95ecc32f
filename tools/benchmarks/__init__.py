"""`make bench`: namecli beside its peers, in one run, on data that it makes itself."""
